/** Light or dark: the system's choice, until the user makes one. */
import { useSyncExternalStore } from 'react'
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

/** What canvases draw with. The hues are from the Okabe-Ito set, which colour-blind readers can tell apart. */
export const PALETTES = {
  light: {
    ...{ ink: '#17212b', muted: '#56626e', paper: '#ffffff', grid: '#e3e7eb' },
    ...{ sea: '#dce9f2', land: '#f8f7f2', coast: '#93a9b8', border: '#bdb7aa', graticule: '#8796a340' },
    ...{
      permanent: '#12355b',
      epoch: '#c24e00',
      point: '#2a7ab8',
      model: '#17212b',
      event: '#8e3b86',
      third: '#00835f',
      outlier: '#d0021b',
    },
  },
  dark: {
    ...{ ink: '#e6ebf0', muted: '#9daab7', paper: '#161d25', grid: '#2a343f' },
    ...{ sea: '#0d141c', land: '#1e2731', coast: '#4a5d6e', border: '#4b5561', graticule: '#9daab726' },
    ...{
      permanent: '#cfe6ff',
      epoch: '#ffa94d',
      point: '#56b4e9',
      model: '#f4f6f8',
      event: '#e39bd6',
      outlier: '#ff6b6b',
      third: '#3cc9a0',
    },
  },
}

export type Palette = (typeof PALETTES)[Theme]

export const FONT = 'system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", sans-serif'
