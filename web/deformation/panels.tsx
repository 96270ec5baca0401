import type { FieldSite, VelocityField } from '../field/field-data'
import { poleSitesIn } from '../field/view-params'
import { count, fixed, withSigma } from '../ui/format'
import { Field } from '../ui/forms'
import { Facts, Table } from '../ui/layout'
import type { SetParams } from '../ui/url-state'
import { type Strain } from './deformation-data'
import { isSignificant } from './overlays'

/** The address holds their codes. */
const MOST_POLE_SITES = 300

export function PolePanel({
  pole,
  inView,
  params,
  set,
}: {
  pole: VelocityField['eulerPole']
  inView: FieldSite[]
  params: URLSearchParams
  set: SetParams
}) {
  const picked = poleSitesIn(params)
  const choose = (codes: string[]): void => set({ pole: codes.join(), fixed: null, scale: null })
  const candidates = inView.filter(({ vector }) => vector)
  return (
    <div className="panel">
      <p className="hint">
        Click two or more sites of a stable block. The map then shows all velocities less its rotation.
      </p>
      <div className="buttons">
        <button
          disabled={candidates.length < 2 || candidates.length > MOST_POLE_SITES}
          onClick={() => choose(candidates.map(({ code }) => code))}
        >
          Take the {count(candidates.length, 'site')} in view
        </button>
        <button disabled={picked.length === 0} onClick={() => choose([])}>
          Clear
        </button>
      </div>
      <form
        onSubmit={(event) => {
          event.preventDefault()
          choose(
            event.currentTarget
              .querySelector('input')!
              .value.toUpperCase()
              .split(/[\s,;]+/),
          )
        }}
      >
        <Field label="Sites of the block">
          {(props) => <input {...props} key={picked.join()} defaultValue={picked.join(' ')} />}
        </Field>
      </form>
      {pole && (
        <>
          <Facts
            facts={{
              'Pole latitude, longitude': `${fixed(pole.latitude)}°, ${fixed(pole.longitude)}°`,
              'Its 1σ ellipse': `${fixed(pole.ellipse.semiMajor)}° × ${fixed(pole.ellipse.semiMinor)}° at ${fixed(pole.ellipse.azimuth, 0)}°`,
              'Rate (°/Myr)': withSigma(pole.rate, pole.rateSigma, 4),
              ...Object.fromEntries(
                (['x', 'y', 'z'] as const).map((axis) => [
                  `ω${axis} (mas/yr)`,
                  withSigma(pole.rotation[axis], pole.rotationSigma[axis], 4),
                ]),
              ),
              'RMS left (mm/yr)': fixed(pole.rms),
              'Residuals over σ': fixed(pole.sigmaRatio, 1),
            }}
          />
          {pole.sigmaRatio > 2 && (
            <p className="hint">These sites do not move as one block, so the pole's sigmas are too small.</p>
          )}
        </>
      )}
    </div>
  )
}

const MOST_TRIANGLES = 100

export function StrainPanel({ triangles }: { triangles: Strain[] }) {
  const strength = ({ greatest, greatestSigma, least, leastSigma }: Strain): number =>
    Math.max(Math.abs(greatest) / greatestSigma, Math.abs(least) / leastSigma)
  return (
    <>
      <p className="side-note" role="status">
        {count(triangles.length, 'triangle')} in view, {triangles.filter(isSignificant).length} beyond 2σ. In
        nanostrain/yr, the most significant first. Extension is positive.
      </p>
      <Table label="Strain rates in view" headings={['Sites', '#Max', '#Min', '#Az. (°)', '#Dilat.', '#Shear']}>
        {triangles
          .toSorted((a, b) => strength(b) - strength(a))
          .slice(0, MOST_TRIANGLES)
          .map((strain) => (
            <tr key={strain.sites.join()}>
              <th scope="row">
                {strain.sites[0]}
                <small className="nowrap">{strain.sites.slice(1).join(' ')}</small>
              </th>
              {(['greatest', 'least', 'azimuth', 'dilatation', 'shear'] as const).map((key) => (
                <td key={key} className="number">
                  {fixed(strain[key], 1)}
                  <small>±{fixed(strain[`${key}Sigma`], 1)}</small>
                </td>
              ))}
            </tr>
          ))}
      </Table>
    </>
  )
}
