import { BaselineCard } from '../baseline/baseline-card'
import { ExportMenu, SERIES_FORMATS } from '../ui/export-menu'
import { Card } from '../ui/layout'
import { SeriesPlots, ViewChoice, type SeriesProps } from './series-plots'

/** The site's own series, and below it the same less another site's. */
export function SeriesCard(props: SeriesProps) {
  const { site, estimate, params, set } = props
  const actions = (
    <div className="buttons">
      <ViewChoice params={params} set={set} />
      <ExportMenu formats={SERIES_FORMATS} options={{ adjustment: estimate.adjustment.id, sites: site.code }} />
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
