export { ComparePage as default } from '../../adjustments/compare-page'

export const metadata = { title: 'What changed' }
