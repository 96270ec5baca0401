import { useEffect, useRef } from 'react'
import { PROFILE_KEY, profileFigure } from '../../drawing/plots/profile-figure'
import { canvasPen } from '../ui/canvas-pen'
import { fixed, withSigma } from '../ui/format'
import { Numbers, Table } from '../ui/layout'
import { usePalette } from '../ui/theme'
import type { Profile } from './deformation-data'

const KEYS = ['along', 'across', 'up'] as const
const WIDTH = 390
const HEIGHT = 400
/** The canvas is stretched to the panel, and stays sharp if it has pixels to spare. */
const OVERSAMPLING = 2

export function ProfilePlots({ profile }: { profile: Profile }) {
  if (profile.points.length === 0) return <p>No site with a velocity lies that near the line. Widen it.</p>
  return (
    <>
      <Plots profile={profile} />
      <p className="hint">{PROFILE_KEY}</p>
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

function Plots({ profile }: { profile: Profile }) {
  const element = useRef<HTMLCanvasElement>(null)
  const palette = usePalette()
  useEffect(() => {
    const canvas = element.current!
    const scale = OVERSAMPLING * devicePixelRatio
    canvas.width = scale * WIDTH
    canvas.height = scale * HEIGHT
    const context = canvas.getContext('2d')!
    context.scale(scale, scale)
    const figure = profileFigure(
      { ...profile, simulated: false, palette },
      { width: WIDTH, height: HEIGHT, legend: false },
    )
    figure.draw(canvasPen(context))
  }, [profile, palette])
  const label = 'Velocities along the line, across it and up, by the distance from A. The table has the same sites.'
  return <canvas ref={element} className="profile-plot" role="img" aria-label={label} />
}
