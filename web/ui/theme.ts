/** Light or dark: the system's choice, until the user makes one. */
import { useSyncExternalStore } from 'react'
import { PALETTES, type Palette } from '../../drawing/palette'
import { THEME_KEY } from './theme-script'

export type Theme = 'light' | 'dark'

const CHANGE = 'epochframe-theme'
const system = (): MediaQueryList => matchMedia('(prefers-color-scheme: dark)')

export function chooseTheme(theme: Theme): void {
  localStorage.setItem(THEME_KEY, theme)
  document.documentElement.dataset.theme = theme
  dispatchEvent(new Event(CHANGE))
}

function subscribe(listener: () => void): () => void {
  const stop = new AbortController()
  system().addEventListener('change', listener, { signal: stop.signal })
  addEventListener(CHANGE, listener, { signal: stop.signal })
  return () => stop.abort()
}

function current(): Theme {
  const chosen = document.documentElement.dataset.theme
  return chosen === 'dark' || (chosen !== 'light' && system().matches) ? 'dark' : 'light'
}

export const useTheme = (): Theme => useSyncExternalStore(subscribe, current, () => 'light')

export const usePalette = (): Palette => PALETTES[useTheme()]
