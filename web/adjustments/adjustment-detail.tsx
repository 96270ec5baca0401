import Link from 'next/link'
import { graphql, type ResultOf } from '../client/graphql'
import { INCLUDE } from '../client/mutations'
import { request, useQuery } from '../client/request'
import { inAppWords } from '../settings/app-words'
import { useAction } from '../ui/action'
import { ExportMenu, SOLUTION_FORMATS } from '../ui/export-menu'
import { AXES, day, fixed, moment, words } from '../ui/format'
import { Card, Facts, Numbers, Table } from '../ui/layout'
import { Await, Notice } from '../ui/states'
import { siteUrl, type SetParams } from '../ui/url-state'
import { SettingsCard } from './settings-card'
import { TransformationsCard } from './transformations-card'

const DETAIL = graphql(`
  query Adjustment($id: ID!) {
    adjustment(id: $id) {
      id
      status
      error
      version
      settingsName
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
      fits(order: WORST, first: 10) {
        nodes {
          name
          epoch
          sigmaRatio
          wrms {
            east
            north
            up
          }
          solution {
            id
            included
          }
        }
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
            <WorstFits fits={adjustment.fits.nodes} />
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
  const links = (
    <div className="buttons">
      <Link className="button" href={`/?adjustment=${id}`}>
        Show on the map
      </Link>
      <Link className="button" href={`/compare/?to=${id}`}>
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
      {summary.warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {inAppWords(warning)}
        </Notice>
      ))}
    </Card>
  )
}

function WorstFits({ fits }: { fits: Adjustment['fits']['nodes'] }) {
  const { run, busy, failure } = useAction()
  return (
    <Card title="Worst-fitting solutions" wide>
      {failure}
      <Table
        label="Worst-fitting solutions"
        headings={[
          'File',
          'Epoch',
          '#Residuals over σ',
          '#WRMS east (mm)',
          '#WRMS north (mm)',
          '#WRMS up (mm)',
          'Next time',
        ]}
      >
        {fits.map(({ name, epoch, sigmaRatio, wrms, solution: { id, included } }) => (
          <tr key={name} className={included ? undefined : 'faded'}>
            <th scope="row">{name}</th>
            <td className="nowrap">{day(epoch)}</td>
            <Numbers values={[fixed(sigmaRatio), ...AXES.map((axis) => fixed(wrms[axis], 1))]} />
            <td>
              <button
                aria-label={`${included ? 'Exclude' : 'Include'} ${name}`}
                disabled={busy}
                onClick={() => run(() => request(INCLUDE, { ids: [id], included: !included }))}
              >
                {included ? 'Exclude' : 'Include'}
              </button>
            </td>
          </tr>
        ))}
      </Table>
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
