import { DAY_MS, isoOf, type FullSettings } from '../../solver/internal.js'
import type { Catalogue } from './catalogue.js'
import { inLowerCase, type Override } from './rows.js'
import { existingSite } from './sites.js'

/** As the solver's settings have it. */
export const overrideSettingOf = ({ siteCode: site, epoch, verdict }: Override): FullSettings['overrides'][number] => ({
  site,
  epoch: isoOf(epoch.getTime()),
  verdict: inLowerCase(verdict),
})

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
    const { code } = await existingSite(tx, site)
    const near = { gt: new Date(epoch.getTime() - DAY_MS / 2), lt: new Date(epoch.getTime() + DAY_MS / 2) }
    await tx.override.deleteMany({ where: { siteCode: code, epoch: near } })
    return verdict && tx.override.create({ data: { siteCode: code, epoch, verdict } })
  })
}
