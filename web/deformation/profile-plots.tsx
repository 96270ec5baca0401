import { multiplesOf, roundNumber } from '../../drawing/numbers'
import { fixed, withSigma } from '../ui/format'
import { Numbers, Table } from '../ui/layout'
import { usePalette } from '../ui/theme'
import type { Profile } from './deformation-data'

const COMPONENTS = { along: 'Along the line', across: 'Across, to the right', up: 'Up' }
type Component = keyof typeof COMPONENTS
const KEYS = Object.keys(COMPONENTS) as Component[]

export function ProfilePlots({ profile }: { profile: Profile }) {
  if (profile.points.length === 0) return <p>No site with a velocity lies that near the line. Widen it.</p>
  return (
    <>
      {KEYS.map((component) => (
        <Chart key={component} profile={profile} component={component} />
      ))}
      <Table label="Sites of the profile" headings={['Site', '#km', '#Along', '#Across', '#Up']}>
        {profile.points.map((point) => (
          <tr key={point.code}>
            <th scope="row">{point.code}</th>
            <Numbers
              values={[
                fixed(point.distanceKm, 0),
                ...KEYS.map((key) => withSigma(point[key], point[`${key}Sigma`], 1)),
              ]}
            />
          </tr>
        ))}
      </Table>
    </>
  )
}

const WIDTH = 390
const HEIGHT = 135
const LEFT = 38
const TOP = 20
const BOTTOM = 20

const ticks = (from: number, to: number): number[] => multiplesOf(roundNumber((to - from) / 4), from, to)

function Chart({ profile: { points, lengthKm }, component }: { profile: Profile; component: Component }) {
  const palette = usePalette()
  const ends = points.flatMap((point) => [-1, 1].map((side) => point[component] + side * point[`${component}Sigma`]))
  const low = Math.min(...ends) - 0.1
  const high = Math.max(...ends) + 0.1
  const x = (km: number): number => LEFT + ((WIDTH - LEFT - 14) * km) / lengthKm
  const y = (rate: number): number => TOP + ((HEIGHT - TOP - BOTTOM) * (high - rate)) / (high - low)
  const title = `${COMPONENTS[component]} (mm/yr, ±1σ), by km from A`
  return (
    <svg className="profile-plot" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={title} fill={palette.muted}>
      <text x={LEFT} y={12} fill={palette.ink} fontWeight={600}>
        {title}
      </text>
      {ticks(low, high).map((rate) => (
        <g key={rate}>
          <line
            x1={x(0)}
            x2={x(lengthKm)}
            y1={y(rate)}
            y2={y(rate)}
            stroke={rate === 0 ? palette.coast : palette.grid}
          />
          <text x={LEFT - 6} y={y(rate) + 4} textAnchor="end">
            {String(rate).replace('-', '−')}
          </text>
        </g>
      ))}
      {ticks(0, lengthKm).map((km) => (
        <text key={km} x={x(km)} y={HEIGHT - 4} textAnchor="middle">
          {km}
        </text>
      ))}
      {points.map(({ code, distanceKm, [component]: rate, [`${component}Sigma` as const]: sigma }) => (
        <g key={code} fill={palette.point} stroke={palette.point}>
          <title>{`${code}: ${withSigma(rate, sigma)} mm/yr`}</title>
          <line x1={x(distanceKm)} x2={x(distanceKm)} y1={y(rate - sigma)} y2={y(rate + sigma)} />
          <circle cx={x(distanceKm)} cy={y(rate)} r={2.5} />
        </g>
      ))}
    </svg>
  )
}
