import { print } from 'graphql'
import type { VariablesOf } from '../client/graphql'
import { AddEquipment, EquipmentActions } from '../corrections/equipment-editor'
import { CopyButton } from '../ui/copy-button'
import { AXES, count, day, fixed, moment, period, withSigma, words } from '../ui/format'
import { Card, Facts, Numbers, Table } from '../ui/layout'
import { Notice } from '../ui/states'
import { equipmentTag, SITE, type Estimate, type Site } from './site-data'

const ENU = ['#East', '#North', '#Up']

export function VelocityCard({ estimate }: { estimate: Estimate }) {
  const { velocity, intraplate, wrms, points, excludedPoints, firstEpoch, lastEpoch, noise, seasonalAliasing } =
    estimate
  const { position, velocityCount, velocityPeriod, midas } = estimate
  const rows = [
    [
      `Formal sigma${velocityCount > 1 ? ' of the first velocity' : ''} (mm/yr)`,
      noise && estimate.formalVelocitySigma,
      3,
    ],
    [`Seasonal bias${seasonalAliasing?.corrected ? ', taken out' : ''} (mm/yr)`, seasonalAliasing?.velocityBias, 2],
    ['WRMS (mm)', wrms, 1],
  ] as const
  return (
    <Card title="Velocity and fit">
      <Table label="Velocity and fit" headings={['Quantity', ...ENU]}>
        {[velocity, intraplate].map(
          (rate, i) =>
            rate && (
              <tr key={i}>
                <th scope="row">
                  Velocity (mm/yr)
                  <small>
                    At {moment(position?.epoch)}. Frame: {rate.frame}
                  </small>
                </th>
                <Numbers values={AXES.map((axis) => withSigma(rate[axis], rate.sigma[axis]))} />
              </tr>
            ),
        )}
        {midas && (
          <tr>
            <th scope="row">
              MIDAS velocity (mm/yr)
              <small>
                A robust cross-check{velocityCount > 1 && ' of the first velocity'}, in the adjustment's frame
              </small>
            </th>
            <Numbers values={AXES.map((axis) => withSigma(midas.velocity[axis], midas.sigma[axis]))} />
          </tr>
        )}
        {rows.map(
          ([name, values, decimals]) =>
            values && (
              <tr key={name}>
                <th scope="row">{name}</th>
                <Numbers values={AXES.map((axis) => fixed(values[axis], decimals))} />
              </tr>
            ),
        )}
      </Table>
      {midas?.disagrees && (
        <Notice tone="warning">
          MIDAS and the adjustment differ by more than their sigmas allow. Look at the series for a missing or a wrong
          event, or for motion that is not steady.
        </Notice>
      )}
      <p className="hint">
        {count(points, 'point')} from {day(firstEpoch)} to {day(lastEpoch)}
        {excludedPoints > 0 && `, with ${excludedPoints} more excluded`}.{' '}
        {!velocity && 'That is too short for a velocity. '}
        {velocityCount > 1 &&
          `It has ${velocityCount} velocities, and this one holds ${period(velocityPeriod.start, velocityPeriod.end)}. `}
        {estimate.hasNonlinearMotion && 'Post-seismic or polynomial motion comes on top of the velocity. '}
        {noise
          ? 'Sigmas hold noise that is correlated in time, as given under Noise. '
          : 'Sigmas are formal: they assume white noise, and are too small. '}
        {seasonalAliasing &&
          `Its campaigns fall within ${count(Math.round(seasonalAliasing.spreadDays), 'day')} of the year. `}
        {seasonalAliasing?.velocityBias &&
          `The seasonal bias is what the motion of ${seasonalAliasing.stations.join(', ')} would add${seasonalAliasing.corrected ? '' : '; the settings can take it out'}.`}
      </p>
      {velocityCount > 1 && <Segments segments={estimate.segments} />}
    </Card>
  )
}

function Segments({ segments }: Pick<Estimate, 'segments'>) {
  return (
    <Table label="Velocity of each segment" headings={['Segment (mm/yr)', ...ENU]}>
      {segments.map(
        ({ start, end, velocity }) =>
          velocity && (
            <tr key={start}>
              <th scope="row">{period(start, end)}</th>
              <Numbers values={AXES.map((axis) => withSigma(velocity[axis], velocity.sigma[axis]))} />
            </tr>
          ),
      )}
    </Table>
  )
}

export function PositionCard({ estimate }: { estimate: Estimate }) {
  // A site without a velocity can be given only at its own epoch.
  const position = estimate.velocity ? estimate.position : estimate.ownPosition
  if (!position) return null
  const metres = (value: number | null): string => `${fixed(value, 4)} m`
  return (
    <Card title="Position">
      <Facts
        facts={{
          X: metres(position.x),
          Y: metres(position.y),
          Z: metres(position.z),
          Latitude: `${fixed(position.latitude, 9)}°`,
          Longitude: `${fixed(position.longitude, 9)}°`,
          Height: metres(position.height),
          'σ east, north, up': `${AXES.map((axis) => fixed(position.sigma[axis], 2)).join(', ')} mm`,
          Epoch: moment(position.epoch),
          Frame: position.frame,
        }}
      />
      <p className="hint">On GRS 80, with the events up to that epoch, and without seasonal terms.</p>
    </Card>
  )
}

export function SeasonalCard({ estimate: { seasonal }, kind }: { estimate: Estimate; kind: Site['kind'] }) {
  return (
    <Card title="Seasonal terms">
      {seasonal.length === 0 ? (
        <p className="hint">
          {kind === 'EPOCH' ? 'Epoch sites have none.' : 'None: the settings ask for none, or the data are too short.'}
        </p>
      ) : (
        <>
          <Table label="Seasonal terms" headings={['Period', 'Quantity', ...ENU]}>
            {seasonal.flatMap(({ periodDays, amplitude, amplitudeSigma, phase, phaseSigma }) => [
              <tr key={periodDays}>
                <th scope="row" rowSpan={2} className="nowrap">
                  {periodDays} d
                </th>
                <td>Amplitude (mm)</td>
                <Numbers values={AXES.map((axis) => withSigma(amplitude[axis], amplitudeSigma[axis], 1))} />
              </tr>,
              <tr key={-periodDays}>
                <td>Phase (°)</td>
                <Numbers values={AXES.map((axis) => withSigma(phase[axis], phaseSigma[axis], 0))} />
              </tr>,
            ])}
          </Table>
          <p className="hint">The phase is that of the maximum, counted from the reference epoch.</p>
        </>
      )}
    </Card>
  )
}

export function EquipmentCard({ code, equipment }: Pick<Site, 'code' | 'equipment'>) {
  return (
    <Card title="Equipment history" actions={<AddEquipment site={code} />}>
      {equipment.length === 0 ? (
        <p className="hint">None is recorded. Import the site's log, a Bernese STA file or a station.info.</p>
      ) : (
        <Table label="Equipment history" headings={['Mark', 'Installed', 'Removed', 'What', 'Actions']}>
          {equipment.map(
            ({ id, kind, model, radome, serialNumber, firmware, eccentricity, installedAt, removedAt }, i) => (
              <tr key={id}>
                <td className="tag equipment">{equipmentTag(i)}</td>
                <td className="nowrap">{moment(installedAt)}</td>
                <td className="nowrap">{moment(removedAt)}</td>
                <td>
                  {model} {radome}
                  <small>
                    {[
                      words(kind),
                      serialNumber && `no. ${serialNumber}`,
                      firmware,
                      eccentricity &&
                        `east, north, up ${AXES.map((axis) => fixed(eccentricity[axis], 1)).join(', ')} mm`,
                    ]
                      .filter(Boolean)
                      .join(' · ')}
                  </small>
                </td>
                <td>
                  <EquipmentActions entry={equipment[i]!} />
                </td>
              </tr>
            ),
          )}
        </Table>
      )}
    </Card>
  )
}

export function QueryCard({ code, adjustment, epoch }: VariablesOf<typeof SITE>) {
  // A selection of plain fields goes on one line.
  const query = print(SITE).replace(/\{[\w\s]+\}/g, (fields) => fields.replace(/\s+/g, ' '))
  const variables = JSON.stringify({ code, adjustment, epoch: epoch ?? undefined })
  const explorer = `/graphql?${new URLSearchParams({ query, variables }).toString()}`
  return (
    <Card title="These numbers through GraphQL" actions={<a href={explorer}>Open the explorer</a>} wide>
      <details className="query">
        <summary>The query and its variables</summary>
        <CopyButton label="Copy the query" text={query} />
        <pre tabIndex={0} aria-label="Query" role="group">
          {query}
        </pre>
        <CopyButton label="Copy the variables" text={variables} />
        <pre tabIndex={0} aria-label="Variables" role="group">
          {variables}
        </pre>
      </details>
    </Card>
  )
}
