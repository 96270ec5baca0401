/** What a continuous field has at a place, and what was fitted to make it. */
import type {
  ComponentModel,
  FieldValue,
  HorizontalVelocity,
  RejectedSite,
  StrainRate,
} from '../../../solver/internal.js'
import { builder } from '../builder.js'
import { MM } from './quantities.js'

const Horizontal = builder.objectRef<HorizontalVelocity>('InterpolatedHorizontal').implement({
  description: 'The horizontal velocity of the smooth field.',
  fields: (t) => ({
    east: t.float({ description: 'In mm/yr.', resolve: ({ east }) => MM * east }),
    north: t.float({ description: 'In mm/yr.', resolve: ({ north }) => MM * north }),
    eastSigma: t.float({ description: '1σ, in mm/yr.', resolve: ({ eastSigma }) => MM * eastSigma }),
    northSigma: t.float({ description: '1σ, in mm/yr.', resolve: ({ northSigma }) => MM * northSigma }),
    correlation: t.exposeFloat('correlation', { description: 'Between east and north; no unit.' }),
  }),
})

const Vertical = builder.objectRef<NonNullable<FieldValue['vertical']>>('InterpolatedVertical').implement({
  description: 'The vertical velocity of the smooth field.',
  fields: (t) => ({
    up: t.float({ description: 'In mm/yr.', resolve: ({ up }) => MM * up }),
    upSigma: t.float({ description: '1σ, in mm/yr.', resolve: ({ upSigma }) => MM * upSigma }),
  }),
})

const RATES = {
  eastEast: 'The normal rate along east',
  northNorth: 'The normal rate along north',
  eastNorth: 'The shear of the tensor',
  greatest: 'The greater principal rate',
  least: 'The lesser principal rate',
  dilatation: 'The sum of the principal rates',
  shear: 'Half the difference of the principal rates',
} as const

const Strain = builder.objectRef<StrainRate>('InterpolatedStrain').implement({
  description: 'The horizontal strain rate at a place. Extension is positive.',
  fields: (t) => ({
    ...Object.fromEntries(
      (Object.keys(RATES) as (keyof typeof RATES)[]).flatMap((key) => [
        [key, t.float({ description: `${RATES[key]}, in nanostrain/yr.`, resolve: (strain) => 1e9 * strain[key] })],
        [
          `${key}Sigma`,
          t.float({ description: '1σ, in nanostrain/yr.', resolve: (strain) => 1e9 * strain[`${key}Sigma`] }),
        ],
      ]),
    ),
    azimuth: t.exposeFloat('azimuthDeg', { description: 'Of the greater rate, in degrees clockwise from north.' }),
    azimuthSigma: t.exposeFloat('azimuthDegSigma', { description: '1σ in degrees; 90 means unknown.' }),
  }),
})

const MASKED = 'Null where the data say nothing of it.'

export const FieldValueType = builder.objectRef<FieldValue>('FieldValue').implement({
  description: 'A continuous field at one place.',
  fields: (t) => ({
    latitude: t.exposeFloat('latitude', { description: 'In degrees.' }),
    longitude: t.exposeFloat('longitude', { description: 'In degrees.' }),
    horizontal: t.expose('horizontal', { type: Horizontal, nullable: true, description: MASKED }),
    vertical: t.expose('vertical', { type: Vertical, nullable: true, description: MASKED }),
    strain: t.expose('strain', { type: Strain, nullable: true, description: MASKED }),
    nearestSiteKm: t.float({
      description: 'The distance to the nearest site, in km.',
      resolve: ({ siteDistance }) => siteDistance / 1000,
    }),
  }),
})

const Rejected = builder.objectRef<RejectedSite>('SiteLeftOut').implement({
  description: 'A site that its neighbours contradict.',
  fields: (t) => ({
    code: t.exposeString('code', { description: 'Its code, or in a published field its key.' }),
    test: t.exposeFloat('test', { description: 'How many sigmas it lies from what they predict; no unit.' }),
  }),
})

export const ComponentModelType = builder.objectRef<ComponentModel>('InterpolationModel').implement({
  description: 'The fitted covariance of a continuous field, and how well it predicts each site from the others.',
  fields: (t) => ({
    correlation: t.exposeString('correlation', { description: '`matern-3/2`, `matern-5/2` or `gaussian`.' }),
    correlationLengthKm: t.float({
      description: 'The distance at which the correlation is one half, in km.',
      resolve: ({ correlationLength }) => correlationLength / 1000,
    }),
    signalSigma: t.float({
      description: 'Of the field about its trend, in mm/yr.',
      resolve: ({ signalSigma }) => MM * signalSigma,
    }),
    nuggetSigma: t.float({
      description: 'Of the motion that a site shares with no neighbour, in mm/yr.',
      resolve: ({ nuggetSigma }) => MM * nuggetSigma,
    }),
    rejected: t.expose('rejected', { type: [Rejected], description: 'The sites that were left out.' }),
    leaveOneOutRms: t.float({
      description: 'Of the errors of predicting each site, rejected ones included, in mm/yr.',
      resolve: ({ leaveOneOut }) => MM * leaveOneOut.rms,
    }),
    nearestNeighbourRms: t.float({
      description: "The same for taking the nearest site's velocity, in mm/yr.",
      resolve: ({ leaveOneOut }) => MM * leaveOneOut.nearestNeighbourRms,
    }),
    sigmaRatio: t.float({
      description: 'The RMS of those errors over their sigmas, at the sites in use; no unit.',
      resolve: ({ leaveOneOut }) => leaveOneOut.sigmaRatio,
    }),
  }),
})
