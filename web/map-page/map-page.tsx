'use client'
import Link from 'next/link'
import { FetchCard } from '../archives/fetch-card'
import { useFetchJob } from '../archives/fetch-data'
import { useCatalogueStatus } from '../client/catalogue-status'
import { useQuery } from '../client/request'
import { NETWORK } from '../field/field-data'
import { PublishedView } from '../published/published-view'
import { count } from '../ui/format'
import { Card } from '../ui/layout'
import { Empty, Failure, isUsable, Loading } from '../ui/states'
import { useUrlState } from '../ui/url-state'
import { AdjustmentView } from './adjustment-view'

export function MapPage() {
  return (
    <>
      <h1 className="unseen">Velocity field</h1>
      <ChosenView />
    </>
  )
}

function ChosenView() {
  const [params, set] = useUrlState()
  const query = useQuery(NETWORK, { adjustment: params.get('adjustment') })
  const { data, error } = query
  if (error && !isUsable(query))
    return <Failure error={error}>{params.size > 0 && <Link href="/">Reset the view</Link>}</Failure>
  if (!data) return <Loading what="the velocity field" />

  const { velocityField: network, publishedFields: layers, campaigns } = data
  const shared = { error, campaigns, layers, params, set }
  // Until there is an adjustment, the map opens on what was published.
  const layer = layers.find(({ id }) => id === params.get('layer')) ?? (network ? undefined : layers.at(-1))
  if (layer) return <PublishedView key={layer.id} layer={layer} network={network} {...shared} />
  return network ? <AdjustmentView network={network} {...shared} /> : <NoField />
}

function NoField() {
  const status = useCatalogueStatus().data
  const download = useFetchJob()
  if (!status) return <Loading what="the catalogue" />
  const solutions = status.solutions.totalCount
  const isDownloading = download?.status === 'RUNNING' && !download.dryRun
  if (solutions === 0) {
    // The form is only hidden, so that what was typed is still there if the download fails.
    return (
      <>
        {isDownloading && <OnItsWay />}
        <div hidden={isDownloading}>
          <FirstSteps />
        </div>
      </>
    )
  }
  if (isDownloading || status.unfinished.nodes.length > 0) return <OnItsWay />
  return (
    <Empty title="There is no result to show">
      <p>
        The catalogue has {count(solutions, 'solution')}. Check the <Link href="/settings/">settings</Link>, and start
        or choose an <Link href="/adjustments/">adjustment</Link>.
      </p>
    </Empty>
  )
}

const OnItsWay = () => (
  <Empty title="The velocity field is on its way">
    <p>It appears here once the data are adjusted. The server goes on if you close this page.</p>
  </Empty>
)

const FirstSteps = () => (
  <div className="page first-steps">
    <h2>The catalogue is empty</h2>
    <div className="cards">
      <Card title="Use your own files">
        <p>
          Import SINEX solutions or daily series, with a reference and your events. The velocity field appears here once
          they are adjusted. A published velocity field shows at once.
        </p>
        <div className="buttons">
          <Link className="button primary" href="/campaigns/">
            Import files
          </Link>
        </div>
      </Card>
      <FetchCard />
    </div>
  </div>
)
