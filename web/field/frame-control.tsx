/** What the velocities are relative to. Its two controls are always there, so that the toolbar keeps its shape. */
import { Segmented } from '../ui/controls'
import type { SetParams } from '../ui/url-state'
import type { FieldSite, Frame } from './field-data'
import { FAMILIES, familyOf, frameIn, viewIn, type Family } from './view-params'

const FAMILY_CHOICES = [
  ['plate', 'Plate'],
  ['ITRF', 'ITRF'],
  ['ETRF', 'ETRF'],
] as const

const FIXED_CHOICES = [
  ['fixed', 'Fixed site'],
  ['pole', 'Block'],
] as const

export function frameName(frame: Frame): string {
  if (frame === 'ADJUSTMENT') return 'Untransformed'
  if (frame === 'EURASIA_ITRF2014') return 'Eurasia (ITRF2014)'
  if (/^[IE]TRF/.test(frame)) return frame
  return frame
    .split('_')
    .map((word) => word.charAt(0) + word.slice(1).toLowerCase())
    .join(' ')
}

/** A site is held fixed on top of a plate, since in an ITRF the plate's rotation would stay in the differences. */
export function holdFixed(code: string | undefined, params: URLSearchParams) {
  const frame = familyOf(frameIn(params)) === 'plate' ? params.get('frame') : null
  return { fixed: code, frame, pole: null, scale: null, layer: null }
}

export function FrameControl({
  own,
  sites,
  params,
  set,
}: {
  /** The frame that the velocities come in. */
  own: Frame | null | undefined
  /** Those that can be held fixed. None can in a published field. */
  sites?: FieldSite[]
  params: URLSearchParams
  set: SetParams
}) {
  const frame = frameIn(params)
  const family = familyOf(frame)
  const { relativeTo: fixed, poleSites } = sites ? viewIn(params) : {}
  const moving = sites?.filter(({ velocityCount }) => velocityCount > 0) ?? []

  function choose(choice: Family | 'fixed' | 'pole'): void {
    if (choice === 'pole') return set({ tool: 'pole' })
    if (choice === 'fixed') {
      const sigmaOf = ({ vector }: FieldSite): number => vector?.ellipse.semiMajor ?? Number.MAX_VALUE
      const best = moving.toSorted((a, b) => sigmaOf(a) - sigmaOf(b))[0]
      return set(holdFixed((moving.find(({ code }) => code === params.get('site')) ?? best)?.code, params))
    }
    const fresh = choice === 'plate' ? null : own?.startsWith(choice) ? own : FAMILIES[choice][0]
    // Arrows in an ITRF are ten times as long, so a scale that was chosen for one frame does not suit the next.
    set({ frame: choice === family ? params.get('frame') : fresh, fixed: null, pole: null, scale: null })
  }

  return (
    <div className="frame-control">
      <Segmented
        label="Velocities relative to"
        value={fixed ? 'fixed' : poleSites ? 'pole' : family}
        options={moving.length > 0 ? [...FAMILY_CHOICES, ...FIXED_CHOICES] : FAMILY_CHOICES}
        onChange={choose}
      />
      {fixed ? (
        <select
          aria-label="The site that is held fixed"
          value={fixed}
          onChange={({ target }) => set({ fixed: target.value })}
        >
          {!moving.some(({ code }) => code === fixed) && <option>{fixed}</option>}
          {moving.map(({ code }) => (
            <option key={code}>{code}</option>
          ))}
        </select>
      ) : poleSites ? (
        <Stated text={`Of ${poleSites.length} sites`} />
      ) : (
        <select
          aria-label={family === 'plate' ? 'The plate that is held fixed' : 'Realisation'}
          value={frame}
          onChange={({ target }) => set({ frame: target.value })}
        >
          {FAMILIES[family].map((name) => (
            <option key={name} value={name}>
              {frameName(name)}
            </option>
          ))}
        </select>
      )}
    </div>
  )
}

/** In its place, where there is nothing to choose. */
export const FixedFrame = ({ text }: { text: string }) => (
  <fieldset className="frame-control" disabled>
    <Segmented<string> label="Velocities relative to" value="" options={FAMILY_CHOICES} onChange={() => undefined} />
    <Stated text={text} />
  </fieldset>
)

const Stated = ({ text }: { text: string }) => (
  <select aria-label="Frame" disabled>
    <option>{text}</option>
  </select>
)
