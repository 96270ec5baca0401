/** The Euler pole of sites that the user clicks or names. */
import { useMemo, useState, type SyntheticEvent } from 'react'
import type { FieldSite, Velocities } from '../field/field-data'
import { optionsOf } from '../field/field-files'
import { poleSitesIn } from '../field/view-params'
import { within } from '../map/use-map'
import { serverFiles } from '../ui/export-menu'
import { count, fixed, withSigma } from '../ui/format'
import { Field } from '../ui/forms'
import { Facts } from '../ui/layout'
import { ringOverlay } from './overlays'
import type { Tool, ToolContext } from './tool'

/** The address holds their codes. */
const MOST_POLE_SITES = 300

export function usePoleTool({ field, view, selection, params, set }: ToolContext): Tool {
  const picked = poleSitesIn(params)
  const pole = field.velocities?.eulerPole
  const choose = (codes: string[]): void => set({ pole: codes.join(), fixed: null, scale: null })
  const overlay = useMemo(() => {
    const codes = poleSitesIn(params)
    return codes.length > 0 ? ringOverlay(field.sites.filter(({ code }) => codes.includes(code))) : undefined
  }, [field.sites, params])
  return {
    overlay,
    onClick({ site }) {
      if (!site?.velocityCount) return false
      choose(picked.includes(site.code) ? picked.filter((code) => code !== site.code) : [...picked, site.code])
      return true
    },
    panel(bounds) {
      const candidates = within(bounds, selection.found).filter(({ velocityCount }) => velocityCount > 0)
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
          <BlockForm key={picked.join()} picked={picked} sites={field.sites} choose={choose} />
          {pole && <PoleFacts pole={pole} />}
        </div>
      )
    },
    files: () => (pole ? [{ files: serverFiles({ pole: 'Euler pole as CSV' }, optionsOf(view)) }] : []),
  }
}

function problemWith(codes: string[], sites: FieldSite[]): string | undefined {
  const velocityCounts = new Map(sites.map(({ code, velocityCount }) => [code, velocityCount]))
  const unknown = codes.filter((code) => !velocityCounts.has(code))
  const still = codes.filter((code) => velocityCounts.get(code) === 0)
  const problems = [
    unknown.length > 0 && `This adjustment has no site ${unknown.join(', ')}.`,
    still.length > 0 && `There is no velocity at ${still.join(', ')}.`,
    codes.length > MOST_POLE_SITES && `A block can have ${MOST_POLE_SITES} sites at most.`,
  ].filter(Boolean)
  return problems.length > 0 ? `${problems.join(' ')} Correct the list.` : undefined
}

function BlockForm({
  picked,
  sites,
  choose,
}: {
  picked: string[]
  sites: FieldSite[]
  choose: (codes: string[]) => void
}) {
  const [text, setText] = useState(picked.join(' '))
  const [problem, setProblem] = useState<string>()
  function submit(event: SyntheticEvent): void {
    event.preventDefault()
    const codes = [...new Set(text.toUpperCase().match(/[^\s,;]+/g))]
    const found = problemWith(codes, sites)
    setProblem(found)
    if (!found) choose(codes)
  }
  return (
    <form className="block-form" onSubmit={submit}>
      <Field label="Sites of the block">
        {(props) => (
          <div className="buttons">
            <input
              {...props}
              aria-invalid={problem !== undefined}
              value={text}
              onChange={({ target }) => setText(target.value)}
            />
            <button>Fit the pole</button>
          </div>
        )}
      </Field>
      {problem && (
        <p className="notice error" role="alert">
          {problem}
        </p>
      )}
      {picked.length === 1 && <p className="hint">A pole needs one more site.</p>}
    </form>
  )
}

function PoleFacts({ pole }: { pole: NonNullable<Velocities['eulerPole']> }) {
  const { ellipse, rotation, rotationSigma } = pole
  return (
    <>
      <Facts
        facts={{
          'Pole latitude, longitude': `${fixed(pole.latitude)}°, ${fixed(pole.longitude)}°`,
          'Its 1σ ellipse': `${fixed(ellipse.semiMajor)}° × ${fixed(ellipse.semiMinor)}° at ${fixed(ellipse.azimuth, 0)}°`,
          'Rate (°/Myr)': withSigma(pole.rate, pole.rateSigma, 4),
          'ωx (mas/yr)': withSigma(rotation.x, rotationSigma.x, 4),
          'ωy (mas/yr)': withSigma(rotation.y, rotationSigma.y, 4),
          'ωz (mas/yr)': withSigma(rotation.z, rotationSigma.z, 4),
          'RMS left (mm/yr)': fixed(pole.rms),
          'Residuals over σ': fixed(pole.sigmaRatio, 1),
        }}
      />
      {pole.sigmaRatio > 2 && (
        <p className="hint">These sites do not move as one block, so the pole's sigmas are too small.</p>
      )}
    </>
  )
}
