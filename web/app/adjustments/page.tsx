export { AdjustmentsPage as default } from '../../adjustments/adjustments-page'

export const metadata = { title: 'Adjustments' }
