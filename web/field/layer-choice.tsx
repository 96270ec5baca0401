import type { SetParams } from '../ui/url-state'
import type { Layer } from './field-data'

export const shortName = (name: string): string => name.split('/').at(-1)!

export function LayerChoice({
  layers,
  chosen,
  set,
  required,
}: {
  layers: Layer[]
  chosen: string
  set: SetParams
  required?: boolean
}) {
  if (layers.length === 0) return null
  return (
    <select
      className="layer-choice"
      aria-label="Published field"
      value={chosen}
      onChange={({ target }) => set({ layer: target.value, fixed: null, pole: null, scale: null, site: null })}
    >
      {!required && <option value="">Compare with a published field…</option>}
      {layers.map(({ id, name }) => (
        <option key={id} value={id}>
          {shortName(name)}
        </option>
      ))}
    </select>
  )
}
