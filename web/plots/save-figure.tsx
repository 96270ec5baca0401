import type { FigureLayout } from '../../drawing/figure'
import type { PlotContent, Range } from '../../drawing/plots/plot-content'
import { seriesFigure } from '../../drawing/plots/series-figure'
import { figureFiles } from '../figures/figure-files'
import { PrintControls } from '../figures/print-controls'
import { provenanceOf } from '../figures/provenance'
import { FileMenu } from '../ui/export-menu'

/** What plots are called when they are saved. */
export interface PlotFigure {
  adjustment: string
  /** It begins the labels of the buttons. */
  kind: string
  /** Without an extension. */
  fileName: string
  title: string
  /** The adjustment and its frame follow it. */
  caption: string
}

export function SaveFigure(props: PlotFigure & { panels: PlotContent[]; range: Range }) {
  const { adjustment, kind, fileName, title, panels, range } = props
  async function make(layout: FigureLayout) {
    const { simulated, credits, frame } = await provenanceOf(adjustment)
    const caption = `${props.caption} Adjustment ${adjustment}; frame: ${frame}.`
    return seriesFigure({ panels, range, title, caption, simulated, credits }, layout)
  }
  const group = { controls: <PrintControls />, files: figureFiles(kind, fileName, make) }
  return <FileMenu label="Save figure" groups={[group]} />
}
