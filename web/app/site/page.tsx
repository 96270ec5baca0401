export { SitePage as default } from '../../site/site-page'

export const metadata = { title: 'Site' }
