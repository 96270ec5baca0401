/** A figure as the files of a menu, at the size that the user has chosen. */
import { FigureTooLow, PIXELS_PER_MM, toSvg, type Figure, type FigureLayout } from '../../drawing/figure'
import type { NamedFile } from '../client/request'
import type { FileGroup } from '../ui/export-menu'
import { toPng } from './png'
import { layoutOf, printOptions } from './print-options'

type MakeFigure = (layout: FigureLayout) => Promise<Figure>

function explained(error: unknown): never {
  if (!(error instanceof FigureTooLow)) throw error
  const least = Math.ceil(error.leastHeight / PIXELS_PER_MM)
  throw new Error(`This figure needs a height of ${least} mm or more. Give that, or leave the height empty.`)
}

async function fileOf(make: MakeFigure, stem: string, extension: 'svg' | 'png'): Promise<NamedFile> {
  const options = printOptions()
  const figure = await make(layoutOf(options)).catch(explained)
  const svg = new Blob([toSvg(figure, { forPrint: true })], { type: 'image/svg+xml' })
  return {
    name: `${figure.simulated ? 'simulated-' : ''}${stem}.${extension}`,
    content: extension === 'svg' ? svg : await toPng(svg, figure, options.dotsPerInch),
  }
}

/** `what` begins the buttons' labels. `stem` is the files' name without an extension. */
export const figureFiles = (what: string, stem: string, make: MakeFigure): FileGroup['files'] => ({
  [`${what} as SVG`]: () => fileOf(make, stem, 'svg'),
  [`${what} as PNG`]: () => fileOf(make, stem, 'png'),
})
