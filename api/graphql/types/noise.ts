/** What stands behind a site's sigmas, and what may bias its velocity. */
import type { SeasonalAliasing, SiteNoise } from '../../../solver/internal.js'
import { builder } from '../builder.js'
import { EstimateRef } from '../refs.js'
import { LocalFlicker, LocalMm, LocalRate } from './quantities.js'

const Noise = builder.objectRef<SiteNoise>('SiteNoise').implement({
  description: "A site's noise, by restricted maximum likelihood.",
  fields: (t) => ({
    white: t.expose('whiteEnu', { type: LocalMm, description: 'Of one permanent solution.' }),
    flicker: t.expose('flickerEnu', { type: LocalFlicker, description: 'The part that is correlated in time.' }),
    fromNetwork: t.boolean({
      description: "Whether it is taken from the permanent sites or assumed, because the site's own data are too few.",
      resolve: ({ from }) => from !== 'site',
    }),
  }),
})

const Aliasing = builder.objectRef<SeasonalAliasing>('SeasonalAliasing').implement({
  description: "How seasonal motion can bias an epoch site's velocity.",
  fields: (t) => ({
    spreadDays: t.exposeFloat('spreadDays', { description: 'How far apart in the year its campaigns fall, in days.' }),
    velocityBias: t.expose('velocityBiasEnu', {
      type: LocalRate,
      nullable: true,
      description: 'What the seasonal motion of `stations` would add. Null without any.',
    }),
    stations: t.exposeStringList('stations', { description: 'The nearest permanent sites with seasonal terms.' }),
    corrected: t.exposeBoolean('corrected', { description: 'Whether that motion was taken out of its data.' }),
  }),
})

builder.objectFields(EstimateRef, (t) => ({
  noise: t.expose('noise', { type: Noise, nullable: true, description: 'Null where its sigmas are formal.' }),
  formalPositionSigma: t.field({
    type: LocalMm,
    description: 'Under white noise, scaled by the variance factor.',
    resolve: (site) => (site.formal ?? site).positionEnuSigma,
  }),
  formalVelocitySigma: t.field({
    type: LocalRate,
    nullable: true,
    description: 'Under white noise, scaled by the variance factor. Null without a velocity.',
    resolve: (site) => (site.formal ?? site).velocityEnuSigma,
  }),
  seasonalAliasing: t.expose('seasonalAliasing', {
    type: Aliasing,
    nullable: true,
    description: 'Null unless it is an epoch site with a velocity.',
  }),
}))
