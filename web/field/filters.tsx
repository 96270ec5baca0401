import { useState } from 'react'
import { Field } from '../ui/forms'
import type { SetParams } from '../ui/url-state'
import { FILTERS, type Campaign } from './field-data'

export function Filters({
  campaigns,
  params,
  set,
  onSearch,
}: {
  campaigns: Campaign[]
  params: URLSearchParams
  set: SetParams
  onSearch: () => void
}) {
  const active = FILTERS.filter((key) => params.has(key)).length
  const [open, setOpen] = useState(active > 0)
  // Typed text is left to the browser, since the address follows a moment later.
  const bind = (key: string) => ({
    defaultValue: params.get(key) ?? '',
    onChange: ({ target }: { target: { value: string } }) => set({ [key]: target.value }),
  })
  return (
    <form
      className="filters"
      role="search"
      onSubmit={(event) => {
        event.preventDefault()
        onSearch()
      }}
    >
      <div className="buttons">
        <input type="search" aria-label="Search sites" placeholder="Code, place or country" {...bind('q')} />
        <button type="button" aria-expanded={open} onClick={() => setOpen(!open)}>
          Filters{active > 0 && ` (${active})`}
        </button>
        <button hidden />
      </div>
      {open && (
        <div className="form-grid">
          <Field label="Kind">
            {(props) => (
              <select {...props} {...bind('kind')}>
                <option value="">All</option>
                <option value="PERMANENT">Permanent</option>
                <option value="EPOCH">Epoch</option>
                <option value="DATUM">Datum</option>
              </select>
            )}
          </Field>
          <Field label="Campaign">
            {(props) => (
              <select {...props} {...bind('campaign')}>
                <option value="">Any or none</option>
                {campaigns.map(({ id, name }) => (
                  <option key={id} value={id}>
                    {name}
                  </option>
                ))}
              </select>
            )}
          </Field>
          <Field label="Span at least (years)">
            {(props) => <input {...props} type="number" min={0} step="any" {...bind('span')} />}
          </Field>
          <Field label="Horizontal σ at most (mm/yr)">
            {(props) => <input {...props} type="number" min={0} step="any" {...bind('sigma')} />}
          </Field>
        </div>
      )}
    </form>
  )
}
