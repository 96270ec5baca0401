import { print } from 'graphql'
import { AXES, count, day, fixed, moment, withSigma, words } from '../ui/format'
import { Card, Facts, Numbers, Table } from '../ui/layout'
import { equipmentTag, SITE, type Estimate, type Site } from './site-data'

const ENU = ['#East', '#North', '#Up']

export function VelocityCard({ estimate }: { estimate: Estimate }) {
  const { velocity, intraplate, wrms, points, excludedPoints, firstEpoch, lastEpoch, events, noise, seasonalAliasing } =
    estimate
  const rows = [
    ['Formal sigma (mm/yr)', noise && estimate.formalVelocitySigma, 3],
    [`Seasonal bias${seasonalAliasing?.corrected ? ', taken out' : ''} (mm/yr)`, seasonalAliasing?.velocityBias, 2],
    ['WRMS (mm)', wrms, 1],
    ['White noise (mm)', noise?.white, 1],
    ['Flicker noise (mm/yr^¼)', noise?.flicker, 1],
  ] as const
  return (
    <Card title="Velocity and fit">
      <Table label="Velocity and fit" headings={['Quantity', ...ENU]}>
        {[velocity, intraplate].map(
          (rate, i) =>
            rate && (
              <tr key={i}>
                <th scope="row">
                  Velocity (mm/yr)<small>Frame: {rate.frame}</small>
                </th>
                <Numbers values={AXES.map((axis) => withSigma(rate[axis], rate.sigma[axis]))} />
              </tr>
            ),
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
      <p className="hint">
        {count(points, 'point')} from {day(firstEpoch)} to {day(lastEpoch)}
        {excludedPoints > 0 && `, with ${excludedPoints} more excluded`}.{' '}
        {!velocity && 'That is too short for a velocity. '}
        {events.some(({ kind }) => kind === 'VELOCITY') &&
          'The velocity is that before the changes of velocity listed below. '}
        {noise
          ? `Sigmas hold white and flicker noise, ${noise.fromNetwork ? 'as the permanent network has it' : 'estimated from its own series'}. `
          : 'Sigmas are formal: they assume white noise, and are too small. '}
        {seasonalAliasing &&
          `Its campaigns fall within ${count(Math.round(seasonalAliasing.spreadDays), 'day')} of the year. `}
        {seasonalAliasing?.velocityBias &&
          `The seasonal bias is what the motion of ${seasonalAliasing.stations.join(', ')} would add${seasonalAliasing.corrected ? '' : '; the settings can take it out'}.`}
      </p>
    </Card>
  )
}

export function PositionCard({ estimate: { position } }: { estimate: Estimate }) {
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
      <p className="hint">On GRS 80, without seasonal and event terms.</p>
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

export function EquipmentCard({ equipment }: Pick<Site, 'equipment'>) {
  return (
    <Card title="Equipment history">
      {equipment.length === 0 ? (
        <p className="hint">None is recorded. The API adds entries with createEquipment.</p>
      ) : (
        <Table label="Equipment history" headings={['Mark', 'Installed', 'Removed', 'What']}>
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
              </tr>
            ),
          )}
        </Table>
      )}
    </Card>
  )
}

export function QueryCard({ code, adjustment }: { code: string; adjustment: string | undefined }) {
  const query = print(SITE).replace(/\{\s+east\s+north\s+up\s+\}/g, '{ east north up }')
  return (
    <Card title="These numbers through GraphQL" actions={<a href="/graphql">Open the explorer</a>} wide>
      <details>
        <summary>The query and its variables</summary>
        <pre tabIndex={0} aria-label="Query" role="group">
          {query}
        </pre>
        <pre tabIndex={0} aria-label="Variables" role="group">
          {JSON.stringify({ code, adjustment })}
        </pre>
      </details>
    </Card>
  )
}
