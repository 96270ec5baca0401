import { siteCode } from '../../solver/geodesy/site-code.js'
import { DAY_MS } from '../../solver/geodesy/time.js'
import type { Catalogue } from './catalogue.js'
import { found, type Override } from './rows.js'

export const overridesOfSites = ({ db }: Catalogue, codes: string[]): Promise<Override[]> =>
  db.override.findMany({ where: { siteCode: { in: codes } }, orderBy: { epoch: 'asc' } })

/** In place of any for the same points. Without a verdict, screening decides again. */
export function setOverride(
  catalogue: Catalogue,
  site: string,
  epoch: Date,
  verdict: Override['verdict'] | null,
): Promise<Override | null> {
  return catalogue.write(async (tx) => {
    const { code } = found(await tx.site.findUnique({ where: { code: siteCode(site) } }), `site ${site}`)
    const near = { gt: new Date(epoch.getTime() - DAY_MS / 2), lt: new Date(epoch.getTime() + DAY_MS / 2) }
    await tx.override.deleteMany({ where: { siteCode: code, epoch: near } })
    return verdict && tx.override.create({ data: { siteCode: code, epoch, verdict } })
  })
}
