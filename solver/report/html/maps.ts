/** The velocity map, and a close-up of each local network that is only a blot on it. */
import { mapSvg, needsDetail, readBasemap, type Basemap, type MapSite } from '../../../drawing/index.js'
import type { SiteAtEpoch } from '../../analysis/sites-at-epoch.js'
import { toGeodetic } from '../../geodesy/ellipsoid.js'
import { isoOf } from '../../geodesy/time.js'
import { distance } from '../../geodesy/vector.js'
import { connectedGroups } from '../../support/connected-groups.js'
import { html, Markup, type Content } from './markup.js'
import { counted, moment } from './numbers.js'
import type { Report } from './report-data.js'
import { isDatumSite } from './velocity-table.js'
import { PAGE_WIDTH } from './style.js'

/** Sites are crowded where they lie closer than this share of the network's extent. */
const CROWDED_SHARE = 1 / 50
/** A close-up must magnify at least this much. */
const LEAST_ZOOM = 4
const FEWEST_IN_CLOSE_UP = 5
const MOST_CLOSE_UPS = 3
/** A map of no more sites draws them all, unless close-ups show its crowds. */
const MOST_UNTHINNED = 400

/** The greatest distance between two of them. */
function extentOf(sites: readonly SiteAtEpoch[]): number {
  let extent = 0
  for (const a of sites) for (const b of sites) extent = Math.max(extent, distance(a.position, b.position))
  return extent
}

/** The largest first. */
export function crowdsAmong(sites: readonly SiteAtEpoch[]): SiteAtEpoch[][] {
  const extent = extentOf(sites)
  const neighbours = sites.map((a) => sites.filter((b) => distance(a.position, b.position) <= CROWDED_SHARE * extent))
  return connectedGroups([...sites], neighbours)
    .filter((crowd) => crowd.length >= FEWEST_IN_CLOSE_UP && LEAST_ZOOM * extentOf(crowd) < extent)
    .sort((a, b) => b.length - a.length)
    .slice(0, MOST_CLOSE_UPS)
}

function mapSiteOf(report: Report, { code, site, position, velocity, period }: SiteAtEpoch): MapSite {
  const { latitude, longitude } = toGeodetic(position)
  return {
    code,
    latitude,
    longitude,
    kind: site.kind === 'permanent' ? 'PERMANENT' : 'EPOCH',
    isDatum: isDatumSite(report, code),
    velocityCount: period.count,
    vector: velocity && {
      east: 1000 * velocity.enu[0],
      north: 1000 * velocity.enu[1],
      up: 1000 * velocity.enu[2],
      ellipse: {
        semiMajor: 1000 * velocity.ellipse.semiMajor,
        semiMinor: 1000 * velocity.ellipse.semiMinor,
        azimuth: velocity.ellipse.azimuthDeg,
      },
    },
  }
}

export function maps(report: Report): Content {
  const { source, result, field, sites } = report
  const basemaps = new Map<boolean, Basemap>()
  function mapOf(title: string, shown: readonly SiteAtEpoch[], hasCloseUps = false): Markup {
    const mapSites = shown.map((site) => mapSiteOf(report, site))
    const detailed = needsDetail(mapSites)
    if (!basemaps.has(detailed)) basemaps.set(detailed, readBasemap(source.outlines(detailed)))
    const svg = mapSvg({
      sites: mapSites,
      title,
      caption: `Frame: ${field.label}. Epoch: ${moment(isoOf(field.epoch))} UTC.`,
      simulated: result.simulated,
      credits: result.settings.credit,
      layers: { thin: hasCloseUps || shown.length > MOST_UNTHINNED },
      basemap: basemaps.get(detailed),
      width: PAGE_WIDTH,
    })
    return html`<figure class="map">${new Markup(svg)}</figure>`
  }
  const crowds = crowdsAmong(sites)
  return [
    mapOf('Horizontal velocities as arrows, and vertical ones as colours', sites, crowds.length > 0),
    crowds.map((crowd) => mapOf(`Close-up of ${counted(crowd.length, 'site')} near ${crowd[0]!.code}`, crowd)),
  ]
}
