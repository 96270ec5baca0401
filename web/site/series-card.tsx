import { BaselineCard } from '../baseline/baseline-card'
import { epochIn } from '../ui/epoch-choice'
import { FileMenu, serverFiles, type FileGroup } from '../ui/export-menu'
import { AXES } from '../ui/format'
import { Card } from '../ui/layout'
import { SeriesPlots, ViewChoice, type SeriesProps } from './series-plots'

const FORMATS = { pos: 'Series as PBO pos', 'series-csv': 'Series as CSV' }

function seriesFiles(code: string, adjustment: string, epoch: string | null): FileGroup[] {
  const options = { adjustment, sites: code, epoch }
  const forHector = AXES.flatMap((component) =>
    Object.entries(serverFiles({ mom: `Hector mom, ${component}` }, { ...options, component })),
  )
  return [
    {
      note: `Offsets count from the position at ${epoch ?? 'the reference epoch'}.`,
      files: serverFiles(FORMATS, options),
    },
    { files: Object.fromEntries(forHector) },
  ]
}

/** The site's own series, and below it the same less another site's. */
export function SeriesCard(props: SeriesProps) {
  const { site, estimate, params, set } = props
  const actions = (
    <div className="buttons">
      <ViewChoice params={params} set={set} />
      <FileMenu groups={seriesFiles(site.code, estimate.adjustment.id, epochIn(params))} />
    </div>
  )
  return (
    <>
      <Card title="Series" actions={actions} wide>
        <SeriesPlots {...props} />
      </Card>
      <BaselineCard site={site} adjustment={estimate.adjustment.id} params={params} set={set} />
    </>
  )
}
