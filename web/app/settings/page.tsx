export { SettingsPage as default } from '../../settings/settings-page'

export const metadata = { title: 'Settings' }
