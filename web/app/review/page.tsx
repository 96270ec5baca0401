export { ReviewPage as default } from '../../review/review-page'

export const metadata = { title: 'Review' }
