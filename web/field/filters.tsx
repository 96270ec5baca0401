import { useState, type ReactNode } from 'react'
import { Field } from '../ui/forms'
import type { SetParams } from '../ui/url-state'
import type { Campaign } from './field-data'
import { FILTERS } from './site-filter'

interface Props {
  params: URLSearchParams
  set: SetParams
  /** On Enter. */
  onSearch: () => void
}

/** `beside` stands next to the box, and `children` below it. */
export function SiteSearch({
  params,
  set,
  onSearch,
  beside,
  children,
}: Props & { beside?: ReactNode; children?: ReactNode }) {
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
        <input
          type="search"
          aria-label="Search sites"
          placeholder="Code, place or country"
          value={params.get('q') ?? ''}
          onChange={({ target }) => set({ q: target.value }, 'replace')}
        />
        {beside}
        <button hidden />
      </div>
      {children}
    </form>
  )
}

/** Without `campaigns` the sites are those of a published field. */
export function Filters({ campaigns, ...props }: Props & { campaigns: Campaign[] | undefined }) {
  const { params, set } = props
  const active = FILTERS.filter((key) => params.has(key) && (campaigns ?? key === 'sigma')).length
  // Until the user opens, closes or edits them, they are open where the address has any.
  const [chosen, setOpen] = useState<boolean>()
  const open = chosen ?? active > 0
  const bind = (key: string, history: 'push' | 'replace') => ({
    value: params.get(key) ?? '',
    onChange: ({ target }: { target: { value: string } }) => {
      setOpen(true)
      set({ [key]: target.value }, history)
    },
  })
  const toggle = (
    <button type="button" aria-expanded={open} onClick={() => setOpen(!open)}>
      Filters{active > 0 && ` (${active})`}
    </button>
  )
  return (
    <SiteSearch {...props} beside={toggle}>
      {open && (
        <div className="form-grid">
          {campaigns && (
            <>
              <Field label="Kind">
                {(control) => (
                  <select {...control} {...bind('kind', 'push')}>
                    <option value="">All</option>
                    <option value="PERMANENT">Permanent</option>
                    <option value="EPOCH">Epoch</option>
                    <option value="DATUM">Datum</option>
                  </select>
                )}
              </Field>
              <Field label="Campaign">
                {(control) => (
                  <select {...control} {...bind('campaign', 'push')}>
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
                {(control) => <input {...control} type="number" min={0} step="any" {...bind('span', 'replace')} />}
              </Field>
            </>
          )}
          <Field label="Horizontal σ at most (mm/yr)">
            {(control) => <input {...control} type="number" min={0} step="any" {...bind('sigma', 'replace')} />}
          </Field>
        </div>
      )}
    </SiteSearch>
  )
}
