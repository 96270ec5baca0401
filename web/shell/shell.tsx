'use client'
import Link from 'next/link'
import { usePathname } from 'next/navigation'
import { Suspense, type ReactNode } from 'react'
import { FetchStatus } from '../archives/fetch-status'
import { useCatalogueStatus } from '../client/catalogue-status'
import { useSession } from '../client/session'
import { Loading, SimulatedBadge } from '../ui/states'
import { chooseTheme, useTheme } from '../ui/theme'
import { SessionProvider } from './session-provider'
import { StatusBar } from './status-bar'

const PAGES = {
  '/': 'Map',
  '/campaigns/': 'Campaigns',
  '/review/': 'Review',
  '/adjustments/': 'Adjustments',
  '/settings/': 'Settings',
}

export function Shell({ children }: { children: ReactNode }) {
  return (
    <SessionProvider>
      <header>
        <TopBar />
        <FetchStatus />
        <StatusBar />
      </header>
      <main>
        <Suspense fallback={<Loading what="the page" />}>{children}</Suspense>
      </main>
    </SessionProvider>
  )
}

function TopBar() {
  const path = usePathname()
  const { signedIn, askForToken, signOut } = useSession()
  const other = useTheme() === 'dark' ? 'light' : 'dark'
  const simulated = useCatalogueStatus().data?.currentAdjustment?.summary?.simulated
  return (
    <div className="top-bar">
      <Link href="/" className="brand">
        epoch<b>frame</b>
      </Link>
      <nav aria-label="Pages">
        {Object.entries(PAGES).map(([href, name]) => (
          <Link key={href} href={href} aria-current={href === path ? 'page' : undefined}>
            {name}
          </Link>
        ))}
        <a href="/graphql">API</a>
      </nav>
      <div className="buttons">
        {simulated && <SimulatedBadge />}
        <button
          className="quiet"
          aria-label={`Switch to the ${other} theme`}
          title={`Switch to the ${other} theme`}
          onClick={() => chooseTheme(other)}
        >
          ◐
        </button>
        <button className="quiet" onClick={signedIn ? signOut : askForToken}>
          {signedIn ? 'Sign out' : 'Sign in'}
        </button>
      </div>
    </div>
  )
}
