export { DatasetPage as default } from '../../campaigns/dataset-page'

export const metadata = { title: 'Campaign or series' }
