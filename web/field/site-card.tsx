import Link from 'next/link'
import { AXES, period, withSigma } from '../ui/format'
import { siteUrl, type SetParams } from '../ui/url-state'
import type { FieldSite } from './field-data'

export function SiteCard({
  site: { code, about, kind, vector, velocityCount, period: valid, isNonlinear },
  adjustment,
  epoch,
  set,
}: {
  site: FieldSite
  adjustment: string | null
  epoch: string | null
  set: SetParams
}) {
  return (
    <section className="map-card" aria-label={`Site ${code}`}>
      <div className="card-head">
        <h2>{code}</h2>
        <button className="quiet" aria-label="Close" onClick={() => set({ site: null })}>
          ×
        </button>
      </div>
      <p>{[about?.description, about?.country, `${kind.toLowerCase()} site`].filter(Boolean).join(' · ')}</p>
      {vector ? (
        <dl>
          {AXES.map((axis) => (
            <div key={axis}>
              <dt>{axis}</dt>
              <dd>{withSigma(vector[axis], vector.sigma[axis])} mm/yr</dd>
            </div>
          ))}
        </dl>
      ) : (
        <p>Its data span too short a time for a velocity.</p>
      )}
      {velocityCount > 1 && (
        <p>
          It has {velocityCount} velocities.{valid && ` This one holds ${period(valid.start, valid.end)}.`}
        </p>
      )}
      {isNonlinear && <p>Post-seismic or polynomial motion comes on top of this.</p>}
      {about && (
        <div className="buttons">
          <Link className="button primary" href={siteUrl(code, adjustment, epoch)}>
            Open its series
          </Link>
          {vector && <button onClick={() => set({ fixed: code, frame: null, scale: null })}>Hold fixed</button>}
        </div>
      )}
    </section>
  )
}
