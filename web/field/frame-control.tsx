import { Segmented } from '../ui/controls'
import { type SetParams } from '../ui/url-state'
import type { FieldSite, Frame } from './field-data'
import { FAMILIES, frameIn, viewIn } from './view-params'

function nameOf(frame: Frame): string {
  if (frame === 'ADJUSTMENT') return 'Untransformed'
  if (frame === 'EURASIA_ITRF2014') return 'Eurasia (ITRF2014)'
  if (/^[IE]TRF/.test(frame)) return frame
  return frame
    .split('_')
    .map((word) => word.charAt(0) + word.slice(1).toLowerCase())
    .join(' ')
}

export function FrameControl({
  own,
  sites,
  params,
  set,
}: {
  /** The frame that the velocities come in. */
  own: Frame | null | undefined
  /** Those that can be held fixed. */
  sites: FieldSite[]
  params: URLSearchParams
  set: SetParams
}) {
  const frame = frameIn(params)
  const fixed = params.get('fixed')
  const families = Object.keys(FAMILIES) as (keyof typeof FAMILIES)[]
  const family = families.find((name) => (FAMILIES[name] as readonly Frame[]).includes(frame))!
  const onPole = 'poleSites' in viewIn(params)
  const moving = sites.filter(({ vector }) => vector)

  function choose(choice: keyof typeof FAMILIES | 'fixed' | 'pole'): void {
    if (choice === 'pole') return set({ tool: 'pole' })
    // Arrows in an ITRF are ten times as long, so a scale that was chosen for one frame does not suit the next.
    if (choice !== 'fixed')
      return set({
        frame: choice === 'plate' ? null : own?.startsWith(choice) ? own : FAMILIES[choice][0],
        fixed: null,
        pole: null,
        scale: null,
      })
    const best = moving.toSorted((a, b) => a.vector!.ellipse.semiMajor - b.vector!.ellipse.semiMajor)[0]
    set({
      frame: null,
      scale: null,
      pole: null,
      fixed: (moving.find(({ code }) => code === params.get('site')) ?? best)?.code,
    })
  }

  return (
    <div className="buttons">
      <Segmented
        label="Velocities relative to"
        value={fixed ? 'fixed' : onPole ? 'pole' : family}
        options={[
          ['plate', 'Plate'],
          ['ITRF', 'ITRF'],
          ['ETRF', 'ETRF'],
          ...(sites.length > 0
            ? ([
                ['fixed', 'Fixed site'],
                ['pole', 'Block'],
              ] as const)
            : []),
        ]}
        onChange={choose}
      />
      {fixed ? (
        <select
          aria-label="The site that is held fixed"
          value={fixed}
          onChange={({ target }) => set({ fixed: target.value })}
        >
          {moving.map(({ code }) => (
            <option key={code}>{code}</option>
          ))}
        </select>
      ) : onPole ? null : (
        <select
          aria-label={family === 'plate' ? 'The plate that is held fixed' : 'Realisation'}
          value={frame}
          onChange={({ target }) => set({ frame: target.value })}
        >
          {FAMILIES[family].map((name) => (
            <option key={name} value={name}>
              {nameOf(name)}
            </option>
          ))}
        </select>
      )}
    </div>
  )
}
