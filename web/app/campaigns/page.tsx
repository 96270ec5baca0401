export { CampaignsPage as default } from '../../campaigns/campaigns-page'

export const metadata = { title: 'Campaigns' }
