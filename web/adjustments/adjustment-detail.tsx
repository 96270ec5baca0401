import Link from 'next/link'
import { graphql, type ResultOf } from '../client/graphql'
import { useQuery } from '../client/request'
import { inAppWords } from '../settings/app-words'
import { ExportMenu, SOLUTION_FORMATS } from '../ui/export-menu'
import { AXES, fixed, moment, words } from '../ui/format'
import { Card, Facts, Numbers, Table } from '../ui/layout'
import { Await, Notice } from '../ui/states'
import { datasetUrl, siteUrl, type SetParams } from '../ui/url-state'
import { SettingsCard } from './settings-card'
import { TransformationsCard } from './transformations-card'
import { WorstFitsCard } from './worst-fits-card'

const DETAIL = graphql(`
  query Adjustment($id: ID!) {
    adjustment(id: $id) {
      id
      status
      error
      version
      settingsName
      trialOf
      campaignFits {
        name
        concerns
        dataset {
          id
        }
      }
      startedAt
      finishedAt
      settings {
        datum {
          reference {
            name
          }
        }
      }
      inputSolutions(first: 0) {
        totalCount
      }
      inputEvents(first: 0) {
        totalCount
      }
      estimates(first: 0) {
        totalCount
      }
      summary {
        frame
        referenceEpoch
        varianceFactor
        degreesOfFreedom
        observations
        unknowns
        conditions
        datumMethod
        warnings
        outlierCount
        rejectedDatumSites {
          code
          positionDifference {
            east
            north
            up
          }
          velocityDifference {
            east
            north
            up
          }
        }
        datumSites {
          code
          positionDifference {
            east
            north
            up
          }
          velocityDifference {
            east
            north
            up
          }
        }
      }
      varianceComponents {
        name
        kind
        solutions
        factor
        redundancy
        estimated
      }
    }
  }
`)

type Adjustment = NonNullable<ResultOf<typeof DETAIL>['adjustment']>
type Summary = NonNullable<Adjustment['summary']>

export function AdjustmentDetail({ id, params, set }: { id: string; params: URLSearchParams; set: SetParams }) {
  return (
    <Await query={useQuery(DETAIL, { id })} what={`adjustment ${id}`}>
      {({ adjustment }) =>
        adjustment?.summary ? (
          <>
            <Statistics adjustment={adjustment} summary={adjustment.summary} />
            <SettingsCard id={id} />
            <TransformationsCard id={id} params={params} set={set} />
            {adjustment.varianceComponents.length > 0 && <Components components={adjustment.varianceComponents} />}
            <WorstFitsCard id={id} />
            {adjustment.summary.datumSites.length > 0 && <DatumSites id={id} summary={adjustment.summary} />}
          </>
        ) : (
          <>
            <Card title={`Adjustment ${id}`} wide>
              <Notice tone={adjustment?.error ? 'error' : 'info'}>
                {adjustment
                  ? inAppWords(adjustment.error ?? `It is ${words(adjustment.status)}, and has no result.`)
                  : 'There is no such adjustment. Choose one above.'}
              </Notice>
            </Card>
            <SettingsCard id={id} />
          </>
        )
      }
    </Await>
  )
}

function Statistics({ adjustment, summary }: { adjustment: Adjustment; summary: Summary }) {
  const { id, startedAt, finishedAt, settings } = adjustment
  const doubtful = adjustment.campaignFits?.filter(({ concerns }) => concerns.length > 0) ?? []
  const links = (
    <div className="buttons">
      <Link className="button" href={`/?adjustment=${id}`}>
        Show on the map
      </Link>
      <Link
        className="button"
        href={adjustment.trialOf ? `/compare/?from=${id}&to=${adjustment.trialOf}` : `/compare/?to=${id}`}
      >
        What it changed
      </Link>
      <ExportMenu formats={SOLUTION_FORMATS} options={{ adjustment: id }} />
    </div>
  )
  return (
    <Card title={`Statistics of adjustment ${id}`} actions={links} wide>
      <Facts
        facts={{
          'Variance factor': fixed(summary.varianceFactor, 3),
          'Degrees of freedom': summary.degreesOfFreedom,
          Observations: summary.observations,
          'Unknowns, conditions': `${summary.unknowns}, ${summary.conditions}`,
          'Rejected points': summary.outlierCount,
          Sites: adjustment.estimates.totalCount,
          Solutions: adjustment.inputSolutions.totalCount,
          Events: adjustment.inputEvents.totalCount,
          Frame: summary.frame,
          'Reference epoch': moment(summary.referenceEpoch),
          Datum: [words(summary.datumMethod), settings.datum.reference?.name].filter(Boolean).join(' on '),
          Settings: adjustment.settingsName ?? 'its own',
          Computed: `in ${fixed((Date.parse(finishedAt ?? '') - Date.parse(startedAt ?? '')) / 1000, 1)} s by version ${adjustment.version}`,
        }}
      />
      {adjustment.trialOf && (
        <Notice>
          This is a trial: adjustment {adjustment.trialOf} without one campaign. It cannot become the current one.
        </Notice>
      )}
      {doubtful.map(({ name, concerns, dataset }) => (
        <Notice key={name} tone="warning">
          <span>
            {dataset ? <Link href={datasetUrl(dataset.id, id)}>{name}</Link> : name}: {concerns.join('. ')}.
          </span>
        </Notice>
      ))}
      {summary.warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {inAppWords(warning)}
        </Notice>
      ))}
    </Card>
  )
}

function Components({ components }: { components: Adjustment['varianceComponents'] }) {
  return (
    <Card title="Variance components" wide>
      <div className={components.length > 30 ? 'queue' : undefined}>
        <Table
          label="Variance components"
          headings={['Series or campaign', 'Kind', '#Solutions', '#Redundancy', '#Variance factor', '#Sigmas times']}
        >
          {components.map(({ name, kind, solutions, factor, redundancy, estimated }, i) => (
            <tr key={i}>
              <th scope="row">
                {name}
                {!estimated && <small>Too small for a factor of its own</small>}
              </th>
              <td>{words(kind)}</td>
              <Numbers values={[String(solutions), fixed(redundancy, 1), fixed(factor), fixed(Math.sqrt(factor))]} />
            </tr>
          ))}
        </Table>
      </div>
    </Card>
  )
}

function DatumSites({ id, summary: { datumSites, rejectedDatumSites } }: { id: string; summary: Summary }) {
  return (
    <Card title="Datum sites, less the reference" wide>
      <Table
        label="Datum sites"
        headings={['Site', ...AXES.map((axis) => `#${axis} (mm)`), ...AXES.map((axis) => `#${axis} (mm/yr)`)]}
      >
        {[...rejectedDatumSites, ...datumSites].map(({ code, positionDifference, velocityDifference }, i) => (
          <tr key={code}>
            <th scope="row">
              <Link href={siteUrl(code, id)}>{code}</Link>
              {i < rejectedDatumSites.length && <small>Disagrees, and is left out of the datum</small>}
            </th>
            <Numbers
              values={[
                ...AXES.map((axis) => fixed(positionDifference[axis], 1)),
                ...AXES.map((axis) => fixed(velocityDifference?.[axis])),
              ]}
            />
          </tr>
        ))}
      </Table>
    </Card>
  )
}
