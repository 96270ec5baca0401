/** The velocities along a line, of the sites that the search and the filters let through. */
import { useMemo, useState, type SyntheticEvent } from 'react'
import type { FigureLayout } from '../../drawing/figure'
import { profileFigure } from '../../drawing/plots/profile-figure'
import { currentOf, useQuery } from '../client/request'
import { optionsOf } from '../field/field-files'
import { figureFiles } from '../figures/figure-files'
import { provenanceOf } from '../figures/provenance'
import { serverFiles } from '../ui/export-menu'
import { count } from '../ui/format'
import { Field, textOf } from '../ui/forms'
import { Failure, Loading } from '../ui/states'
import type { SetParams } from '../ui/url-state'
import { PROFILE } from './deformation-data'
import { profileOverlay } from './overlays'
import { DEFAULT_HALF_WIDTH_KM, parseHalfWidth, parsePlace, placeName, placeText, profileLineIn } from './profile-line'
import { ProfilePlots } from './profile-plots'
import type { Tool, ToolContext } from './tool'

export function useProfileTool({ isChosen, field, view, selection: { found }, params, set }: ToolContext): Tool {
  const { from, to, halfWidthKm } = profileLineIn(params)
  const line = from && to && halfWidthKm ? { from, to, halfWidthKm } : undefined
  const query = useQuery(PROFILE, isChosen && line ? { ...view, line } : null)
  const whole = currentOf(query)?.velocityField?.profile
  const profile = useMemo(() => {
    const codes = new Set(found.map(({ code }) => code))
    return whole && { ...whole, points: whole.points.filter(({ code }) => codes.has(code)) }
  }, [whole, found])
  const overlay = useMemo(() => {
    const codes = new Set(profile?.points.map(({ code }) => code))
    return profileOverlay(
      profileLineIn(params),
      found.filter(({ code }) => codes.has(code)),
    )
  }, [profile, found, params])

  const typed = { a: params.get('a') ?? '', b: params.get('b') ?? '', width: params.get('width') ?? '' }
  const hidden = whole && profile ? whole.points.length - profile.points.length : 0
  return {
    overlay,
    onClick(place) {
      set(from && !to ? { b: placeText(place) } : { a: placeText(place), b: null })
      return true
    },
    panel: () => (
      <div className="panel">
        <p className="hint">Click the two ends of a line on the map, or type them.</p>
        <LineForm key={Object.values(typed).join('|')} initial={typed} set={set} />
        {query.error && <Failure error={query.error} />}
        {hidden > 0 && (
          <p className="hint">The search and the filters leave out {count(hidden, 'site')} near the line.</p>
        )}
        {profile ? <ProfilePlots profile={profile} /> : line && !query.error && <Loading what="the profile" />}
      </div>
    ),
    files() {
      if (!line || !profile?.points.length) return []
      const sites = profile.points.map(({ code }) => code)
      const options = { ...optionsOf(view), sites, from: placeText(line.from), to: placeText(line.to), halfWidthKm }
      const make = async (layout: FigureLayout) => {
        const { simulated, credits } = await provenanceOf(view.adjustment)
        const title = `Profile from A (${placeName(line.from)}) to B (${placeName(line.to)})`
        const caption = `Sites within ${halfWidthKm} km of the line. Adjustment ${view.adjustment}; ${field.caption}.`
        return profileFigure({ ...profile, title, caption, simulated, credits }, layout)
      }
      const figures = field.velocities && figureFiles('Profile', `profile-${view.adjustment}`, make)
      return [
        {
          note: `${count(sites.length, 'site')} along the line.`,
          files: { ...figures, ...serverFiles({ profile: 'Profile as CSV' }, options) },
        },
      ]
    },
  }
}

type Texts = Record<'a' | 'b' | 'width', string>

const LABELS: Texts = { a: 'A (lat, lon)', b: 'B (lat, lon)', width: 'Half width (km)' }
const PLACE_REMEDY = 'Give latitude and longitude, as in 44.1, -15.3 or 44°06′N 15°18′W.'

function problemsWith({ a, b, width }: Texts): Partial<Texts> {
  const problems: Partial<Texts> = {}
  if (a && !parsePlace(a)) problems.a = `A is no place. ${PLACE_REMEDY}`
  if (b && !parsePlace(b)) problems.b = `B is no place. ${PLACE_REMEDY}`
  if (width && !parseHalfWidth(width))
    problems.width = 'The half width is no distance. Give kilometres above zero, as in 50.'
  return problems
}

function LineForm({ initial, set }: { initial: Texts; set: SetParams }) {
  const [problems, setProblems] = useState(problemsWith(initial))
  function submit(event: SyntheticEvent<HTMLFormElement>): void {
    event.preventDefault()
    const text = textOf(event.currentTarget)
    const typed = { a: text('a') ?? '', b: text('b') ?? '', width: text('width') ?? '' }
    const found = problemsWith(typed)
    if (!typed.a) found.a = `A is missing. ${PLACE_REMEDY}`
    if (!typed.b) found.b = `B is missing. ${PLACE_REMEDY}`
    setProblems(found)
    if (Object.keys(found).length > 0) return
    set({ a: placeText(parsePlace(typed.a)!), b: placeText(parsePlace(typed.b)!), width: parseHalfWidth(typed.width) })
  }
  return (
    <>
      <form className="profile-form" onSubmit={submit}>
        {(['a', 'b', 'width'] as const).map((name) => (
          <Field key={name} label={LABELS[name]}>
            {(props) => (
              <input
                {...props}
                name={name}
                aria-invalid={name in problems}
                defaultValue={initial[name]}
                placeholder={name === 'width' ? String(DEFAULT_HALF_WIDTH_KM) : undefined}
              />
            )}
          </Field>
        ))}
        <button>Draw</button>
      </form>
      {Object.values(problems).map((problem) => (
        <p key={problem} className="notice error" role="alert">
          {problem}
        </p>
      ))}
    </>
  )
}
