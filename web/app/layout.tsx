import 'leaflet/dist/leaflet.css'
import type { Metadata } from 'next'
import type { ReactNode } from 'react'
import 'uplot/dist/uPlot.min.css'
import { Shell } from '../shell/shell'
import '../styles/base.css'
import '../styles/map.css'
import '../styles/pages.css'
import '../styles/plots.css'
import { THEME_SCRIPT } from '../ui/theme-script'

export const metadata: Metadata = { title: { default: 'Velocity field · epochframe', template: '%s · epochframe' } }

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en" suppressHydrationWarning>
      <head>
        <script>{THEME_SCRIPT}</script>
      </head>
      <body>
        <Shell>{children}</Shell>
      </body>
    </html>
  )
}
