/** Maps and series as SVG, for the solver's report. The app imports the files of this folder directly. */
import { toSvg, type FigureLayout, type SvgOptions } from './figure'
import { networkFigure, type Network } from './map/network-figure'
import { seriesFigure, type Series } from './plots/series-figure'

export { readBasemap, type Basemap } from './map/basemap'
export { needsDetail } from './map/network-figure'
export type { MapSite } from './map/scene'
export type { Mark, PlotContent } from './plots/plot-content'

export const mapSvg = (options: Network & FigureLayout): string => toSvg(networkFigure(options, options))

export const seriesSvg = (options: Series & FigureLayout & SvgOptions): string =>
  toSvg(seriesFigure(options, options), options)
