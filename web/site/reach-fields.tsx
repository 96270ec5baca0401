import { Field } from '../ui/forms'
import type { SiteEvent } from './site-data'

export type Reach = 'site' | 'all' | 'around'

const EPICENTRE = [
  ['latitude', 'Latitude (°)'],
  ['longitude', 'Longitude (°)'],
  ['radiusKm', 'Radius (km)'],
] as const

interface Props {
  /** Null for a stored event of many sites, which cannot become that of one. */
  site: string | null
  reach: Reach
  epicentre: SiteEvent['epicentre'] | undefined
  onChange: (reach: Reach) => void
}

/** The part of an event's form that says which sites have it. */
export function ReachFields({ site, reach, epicentre, onChange }: Props) {
  return (
    <>
      <Field label="Holds for">
        {(props) => (
          <select {...props} value={reach} onChange={({ target }) => onChange(target.value as Reach)}>
            {site && <option value="site">{site} alone</option>}
            <option value="all">All sites</option>
            <option value="around">The sites around an epicentre</option>
          </select>
        )}
      </Field>
      {reach === 'around' && (
        <div className="epicentre">
          {EPICENTRE.map(([name, label]) => (
            <Field key={name} label={label}>
              {(props) => (
                <input {...props} name={name} type="number" step="any" defaultValue={epicentre?.[name]} required />
              )}
            </Field>
          ))}
        </div>
      )}
    </>
  )
}
