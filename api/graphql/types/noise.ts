/** What stands behind a site's sigmas, and what may bias its velocity. */
import type { NoiseSpectrum, SeasonalAliasing, SiteNoise, Vector3 } from '../../../solver/internal.js'
import { builder } from '../builder.js'
import { EstimateRef } from '../refs.js'
import { ENU, LocalFlicker, LocalMm, LocalRate, MM, vectorType } from './quantities.js'

const LocalNumber = vectorType(
  'LocalNumber',
  'A pure number for each local component.',
  ENU,
  'pure numbers (no unit)',
  1,
)
const LocalPowerLaw = vectorType(
  'LocalPowerLaw',
  'An amplitude of power-law noise of the index κ, as for daily data.',
  ENU,
  'mm/yr^(−κ/4)',
  MM,
)
const LocalWalk = vectorType('LocalWalk', 'An amplitude of random walk.', ENU, 'mm/yr^0.5', MM)

const LocalDensities = builder.objectRef<Vector3[]>('LocalDensities').implement({
  description: 'A one-sided power spectral density for each frequency and component.',
  fields: (t) =>
    Object.fromEntries(
      ENU.map((name, axis) => [
        name,
        t.floatList({
          description: 'In mm²·yr.',
          resolve: (densities) => densities.map((enu) => MM ** 2 * enu[axis]!),
        }),
      ]),
    ),
})

const Spectrum = builder.objectRef<NoiseSpectrum>('NoiseSpectrum').implement({
  description: "The spectrum of a station's residuals, and that of the noise model that was fitted to them.",
  fields: (t) => ({
    frequencies: t.exposeFloatList('frequencies', { description: 'In cycles per year, ascending.' }),
    observed: t.expose('observedEnu', { type: LocalDensities, description: 'The periodogram, averaged over bands.' }),
    model: t.expose('modelEnu', { type: LocalDensities, description: 'White and correlated noise together.' }),
  }),
})

const Noise = builder.objectRef<SiteNoise>('SiteNoise').implement({
  description: "A site's noise, by restricted maximum likelihood.",
  fields: (t) => ({
    white: t.expose('whiteEnu', { type: LocalMm, description: 'Of one permanent solution.' }),
    flicker: t.expose('flickerEnu', {
      type: LocalFlicker,
      description:
        'The part that is correlated in time. Under `power-law`, the flicker noise that is as strong at one cycle a year.',
    }),
    index: t.expose('indexEnu', {
      type: LocalNumber,
      nullable: true,
      description: 'Under `power-law`: the spectral index κ, which is −1 for flicker noise.',
    }),
    powerLaw: t.expose('powerLawEnu', {
      type: LocalPowerLaw,
      nullable: true,
      description: 'Under `power-law`: its amplitude.',
    }),
    randomWalk: t.expose('randomWalkEnu', {
      type: LocalWalk,
      nullable: true,
      description: 'Under `power-law`, or where it is assumed.',
    }),
    allowance: t.expose('allowanceEnu', {
      type: LocalWalk,
      nullable: true,
      description:
        'Of a station under `power-law`: more random walk, for steps too small to find and for the uncertainty of the index.',
    }),
    shared: t.expose('sharedEnu', {
      type: LocalNumber,
      nullable: true,
      description:
        "Of a station under `power-law`: the share of its noise's variance that a close neighbour would have too.",
    }),
    spectrum: t.expose('spectrum', { type: Spectrum, nullable: true, description: 'Of a station under `power-law`.' }),
    assumed: t.boolean({
      description: 'Whether no data show it, so that it is as the settings state it, or that of ordinary monuments.',
      resolve: ({ from }) => from === 'assumed',
    }),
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
