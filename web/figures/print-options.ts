/** How figures are saved. The browser remembers it, so that the figures of one paper match. */
import { useSyncExternalStore } from 'react'
import { PIXELS_PER_MM, type FigureLayout } from '../../drawing/figure'

export interface PrintOptions {
  /** In millimetres, as they were typed. An empty height follows from the content. */
  width: string
  height: string
  legend: boolean
  dotsPerInch: number
}

/** The pages have margins of 10 mm. */
export const SIZES = [
  { name: 'One column', width: '85', height: '' },
  { name: 'Two columns', width: '180', height: '' },
  { name: 'A4 upright', width: '190', height: '277' },
  { name: 'A4 sideways', width: '277', height: '190' },
]

export const RESOLUTIONS = [150, 300, 600]

/** A narrower figure would not hold its colour scale. */
const LEAST_WIDTH_MM = 60
const LEAST_HEIGHT_MM = 30
/** The long side of A0. */
const MOST_MM = 1189

const KEY = 'epochframe-print-options'
const DEFAULTS: PrintOptions = { width: '180', height: '', legend: true, dotsPerInch: 300 }

let options: PrintOptions | undefined
const listeners = new Set<() => void>()

export function printOptions(): PrintOptions {
  options ??= { ...DEFAULTS, ...(JSON.parse(localStorage.getItem(KEY) ?? '{}') as Partial<PrintOptions>) }
  return options
}

export function changePrintOptions(changes: Partial<PrintOptions>): void {
  options = { ...printOptions(), ...changes }
  for (const listener of listeners) listener()
  localStorage.setItem(KEY, JSON.stringify(options))
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener)
  return () => listeners.delete(listener)
}

export const usePrintOptions = (): PrintOptions => useSyncExternalStore(subscribe, printOptions, () => DEFAULTS)

function pixelsOf(text: string, side: string, least: number): number {
  const millimetres = Number(text.replace(',', '.').replace(/mm\s*$/, ''))
  if (!(millimetres >= least && millimetres <= MOST_MM))
    throw new Error(`Give the ${side} in millimetres, from ${least} to ${MOST_MM}.`)
  return PIXELS_PER_MM * millimetres
}

export const layoutOf = ({ width, height, legend }: PrintOptions): FigureLayout => ({
  width: pixelsOf(width, 'width', LEAST_WIDTH_MM),
  height: height.trim() === '' ? undefined : pixelsOf(height, 'height', LEAST_HEIGHT_MM),
  legend,
})
