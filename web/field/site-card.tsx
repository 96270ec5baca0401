import Link from 'next/link'
import { epochIn } from '../ui/epoch-choice'
import { AXES, fixed, period, withSigma } from '../ui/format'
import { siteUrl, type SetParams } from '../ui/url-state'
import { statedSigma, type FieldSite } from './field-data'
import { holdFixed } from './frame-control'

function rateOf(site: FieldSite, axis: (typeof AXES)[number]): string {
  const { vector } = site
  if (!vector) return '–'
  if (axis === 'up' && !vector.hasVertical) return 'no vertical'
  const sigma = statedSigma(site, vector.sigma[axis])
  return `${sigma === undefined ? fixed(vector[axis]) : withSigma(vector[axis], sigma)} mm/yr`
}

export function SiteCard({ site, params, set }: { site: FieldSite; params: URLSearchParams; set: SetParams }) {
  const { code, about, kind, velocityCount, period: valid, isNonlinear } = site
  return (
    <section className="map-card" aria-label={`Site ${code}`}>
      <div className="card-head">
        <h2>{code}</h2>
        <button className="quiet" aria-label="Close" onClick={() => set({ site: null }, 'replace')}>
          ×
        </button>
      </div>
      <p>{[about.description, about.countryName, `${kind.toLowerCase()} site`].filter(Boolean).join(' · ')}</p>
      {velocityCount === 0 ? (
        <p>Its data span too short a time for a velocity.</p>
      ) : (
        <dl>
          {AXES.map((axis) => (
            <div key={axis}>
              <dt>{axis}</dt>
              <dd>{rateOf(site, axis)}</dd>
            </div>
          ))}
        </dl>
      )}
      {velocityCount > 1 && (
        <p>
          It has {velocityCount} velocities.{valid && ` This one holds ${period(valid.start, valid.end)}.`}
        </p>
      )}
      {site.velocityFromTie && <p>It has this velocity only through a tie to another mark.</p>}
      {isNonlinear && <p>Post-seismic or polynomial motion comes on top of this.</p>}
      {kind !== 'PUBLISHED' && (
        <div className="buttons">
          <Link className="button primary" href={siteUrl(code, params.get('adjustment'), epochIn(params))}>
            Open its series
          </Link>
          {velocityCount > 0 && <button onClick={() => set(holdFixed(code, params))}>Hold fixed</button>}
        </div>
      )}
    </section>
  )
}
