import { SpectrumPlot } from '../plots/spectrum-plot'
import { AXES, fixed } from '../ui/format'
import { Card, Numbers, Table } from '../ui/layout'
import type { Estimate } from './site-data'

type Noise = NonNullable<Estimate['noise']>

const TITLES = { east: 'East', north: 'North', up: 'Up' }

function sourceOf({ assumed, fromNetwork }: Noise): string {
  if (assumed) return 'No data show this noise. It is as the settings state it, or that of ordinary monuments.'
  return fromNetwork
    ? 'The site has too few data of its own, so this is the noise of the permanent network.'
    : "This noise is estimated from the site's own series."
}

export function NoiseCard({ noise }: { noise: Noise }) {
  const { spectrum } = noise
  const rows = [
    ['White noise (mm)', noise.white, 1],
    ['Flicker noise (mm/yr^¼)', noise.index ? null : noise.flicker, 1],
    ['Spectral index κ', noise.index, 2],
    ['Power-law noise (mm/yr^(−κ/4))', noise.powerLaw, 1],
    ['Random walk (mm/√yr)', noise.randomWalk, 2],
    ['Allowance for small steps (mm/√yr)', noise.allowance, 2],
    ['Share that a close neighbour has too', noise.shared, 2],
  ] as const
  return (
    <Card title="Noise" wide>
      {spectrum && (
        <div>
          <div className="spectra">
            {AXES.map((axis) => (
              <SpectrumPlot
                key={axis}
                title={TITLES[axis]}
                frequencies={spectrum.frequencies}
                observed={spectrum.observed[axis]}
                model={spectrum.model[axis]}
              />
            ))}
          </div>
          <ul className="key">
            <li className="point">Spectrum of the residuals</li>
            <li className="model">Fitted noise model</li>
          </ul>
        </div>
      )}
      <Table label="Noise" headings={['Quantity', '#East', '#North', '#Up']}>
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
        {sourceOf(noise)}{' '}
        {spectrum && 'The longest periods lie below the model, because the velocity and the steps take them up. '}
        {noise.index
          ? 'The index is 0 for white noise, −1 for flicker noise and −2 for a random walk.'
          : 'With power-law noise in the settings, stations get their spectral index and their spectrum too.'}
      </p>
    </Card>
  )
}
