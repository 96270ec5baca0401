/** Euler poles, strain rates and velocity profiles. */
import {
  sum,
  type Deformation,
  type Epoch,
  type EulerPole as Pole,
  type Line,
  type Profile as ProfileResult,
  type ProfilePoint,
  type StrainTriangle,
} from '../../../solver/internal.js'
import type { Estimate, Results } from '../../catalogue/results.js'
import type { Adjustment } from '../../catalogue/rows.js'
import { deformationAt } from '../../export/stored-field.js'
import { builder } from '../builder.js'
import type { Context } from '../context.js'
import { costOfPairs, costOfSegments, costOfCovarianceRows, PRICES } from '../limits/prices.js'
import { AdjustmentRef } from '../refs.js'
import { MM, RotationRate } from './quantities.js'

const PoleEllipse = builder.objectRef<Pole['ellipse']>('PoleEllipse').implement({
  description: "The 1σ ellipse of a pole's place.",
  fields: (t) => ({
    semiMajor: t.exposeFloat('semiMajor', { description: 'In degrees of arc.' }),
    semiMinor: t.exposeFloat('semiMinor', { description: 'In degrees of arc.' }),
    azimuth: t.exposeFloat('azimuthDeg', { description: 'Of the major axis, in degrees clockwise from north.' }),
  }),
})

export const EulerPole = builder.objectRef<Pole>('EulerPole').implement({
  description: "The rigid rotation that best fits some sites' horizontal velocities.",
  fields: (t) => ({
    sites: t.exposeStringList('sites', { description: 'Their codes.' }),
    rotation: t.expose('rotation', { type: RotationRate, description: 'The angular velocity.' }),
    rotationSigma: t.expose('rotationSigma', { type: RotationRate, description: 'Its 1σ uncertainties.' }),
    covariance: t.exposeFloatList('covariance', { description: 'Of the angular velocity: 3×3 by rows, in (mas/yr)².' }),
    latitude: t.exposeFloat('latitude', {
      description: 'Of the pole about which the turn is anticlockwise, in geocentric degrees.',
    }),
    longitude: t.exposeFloat('longitude', { description: 'In degrees.' }),
    ellipse: t.expose('ellipse', { type: PoleEllipse, description: "Of the pole's place." }),
    rate: t.exposeFloat('rateDegPerMyr', { description: 'In degrees per million years.' }),
    rateSigma: t.exposeFloat('rateSigmaDegPerMyr', { description: '1σ, in degrees per million years.' }),
    rms: t.float({
      description: 'Of the horizontal velocities that it leaves, in mm/yr.',
      resolve: ({ rms }) => MM * rms,
    }),
    sigmaRatio: t.exposeFloat('sigmaRatio', {
      description: 'Those over their sigmas; no unit. Well above 1, the sites are not one rigid block.',
    }),
  }),
})

const STRAINS = {
  greatest: 'The greater principal rate',
  least: 'The lesser principal rate',
  dilatation: 'Their sum',
  shear: 'Half their difference',
} as const

export const Strain = builder.objectRef<StrainTriangle>('StrainTriangle').implement({
  description: 'The horizontal strain rate between three sites. Extension is positive, and no frame changes it.',
  fields: (t) => ({
    sites: t.exposeStringList('sites', { description: 'Its corners.' }),
    latitude: t.exposeFloat('latitude', { description: 'Of its centroid, in degrees.' }),
    longitude: t.exposeFloat('longitude', { description: 'Of its centroid, in degrees.' }),
    ...Object.fromEntries(
      (Object.keys(STRAINS) as (keyof typeof STRAINS)[]).flatMap((key) => [
        [key, t.float({ description: `${STRAINS[key]}, in nanostrain/yr.`, resolve: (strain) => 1e9 * strain[key] })],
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

const Place = builder.objectRef<Line['from']>('Place').implement({
  description: 'A place on the map.',
  fields: (t) => ({
    latitude: t.exposeFloat('latitude', { description: 'In degrees.' }),
    longitude: t.exposeFloat('longitude', { description: 'In degrees.' }),
  }),
})

const PlaceInput = builder.inputType('PlaceInput', {
  description: 'A place on the map.',
  fields: (t) => ({
    latitude: t.float({ required: true, description: 'In degrees.' }),
    longitude: t.float({ required: true, description: 'In degrees.' }),
  }),
})

const SAYS = {
  line: 'A great circle, with a band on either side.',
  from: 'Its start.',
  to: 'Its end.',
  width: 'How far from it a site may lie, in km.',
}

export const ProfileLine = builder.objectRef<Line>('ProfileLine').implement({
  description: SAYS.line,
  fields: (t) => ({
    from: t.expose('from', { type: Place, description: SAYS.from }),
    to: t.expose('to', { type: Place, description: SAYS.to }),
    halfWidthKm: t.exposeFloat('halfWidthKm', { description: SAYS.width }),
  }),
})

export const ProfileLineInput = builder.inputType('ProfileLineInput', {
  description: SAYS.line,
  fields: (t) => ({
    from: t.field({ type: PlaceInput, required: true, description: SAYS.from }),
    to: t.field({ type: PlaceInput, required: true, description: SAYS.to }),
    halfWidthKm: t.float({ description: `${SAYS.width} Default: 50.` }),
  }),
})

const DIRECTIONS = { along: 'Along the line', across: 'Across the line, to the right', up: 'Upwards' } as const

const Point = builder.objectRef<ProfilePoint>('ProfilePoint').implement({
  description: 'A site near the line of a profile.',
  fields: (t) => ({
    code: t.exposeString('code', { description: "The site's code." }),
    distanceKm: t.exposeFloat('distanceKm', { description: 'Along the line, in km.' }),
    offsetKm: t.exposeFloat('offsetKm', { description: 'To the right of the line, in km.' }),
    ...Object.fromEntries(
      (Object.keys(DIRECTIONS) as (keyof typeof DIRECTIONS)[]).flatMap((key) => [
        [key, t.float({ description: `${DIRECTIONS[key]}, in mm/yr.`, resolve: (point) => MM * point[key] })],
        [`${key}Sigma`, t.float({ description: '1σ, in mm/yr.', resolve: (point) => MM * point[`${key}Sigma`] })],
      ]),
    ),
  }),
})

export const Profile = builder.objectRef<ProfileResult>('Profile').implement({
  description: 'Velocities along a line.',
  fields: (t) => ({
    line: t.field({ type: ProfileLine, description: 'Where it runs.', resolve: (profile) => profile }),
    lengthKm: t.exposeFloat('lengthKm', { description: 'Of the line, in km.' }),
    points: t.expose('points', { type: [Point], description: 'By distance.' }),
  }),
})

/** Unless the stored one serves, it reads each site's rows once, and pays for that site then. */
export function deformationOfSites(results: Results, sites: Estimate[], epoch: Epoch, context: Context) {
  const { profiles } = results.summary.settings.deformation
  const rowsOf = (estimate: Estimate) => {
    const costOfCorner = PRICES.strainCorner + costOfPairs(estimate, sites.length)
    context.spend(costOfCovarianceRows(estimate) + costOfCorner + PRICES.velocity * profiles.length)
    return results.covarianceRowsOf(estimate)
  }
  return context.inTurn(sum(sites.map(costOfSegments)), () =>
    deformationAt(context.services.threads, results, sites, epoch, rowsOf),
  )
}

async function deformationIn(adjustment: Adjustment, context: Context): Promise<Deformation | null> {
  const results = await context.resultsOf(adjustment)
  return (
    results &&
    deformationOfSites(results, [...results.estimates.values()], Date.parse(results.summary.referenceEpoch), context)
  )
}

builder.objectFields(AdjustmentRef, (t) => ({
  eulerPole: t.field({
    type: EulerPole,
    nullable: true,
    description:
      'Of the sites that its settings name, in its own frame and at its reference epoch. `velocityField` gives that of any others.',
    resolve: async (row, _, context) => (await deformationIn(row, context))?.eulerPole,
  }),
  strain: t.field({
    type: [Strain],
    description:
      'At its reference epoch, in the Delaunay triangles of its sites, without those that have an angle under 10°.',
    resolve: async (row, _, context) => (await deformationIn(row, context))?.strain ?? [],
  }),
  profiles: t.field({
    type: [Profile],
    description:
      'Those that its settings name, in its own frame and at its reference epoch. `velocityField` gives any others.',
    resolve: async (row, _, context) => (await deformationIn(row, context))?.profiles ?? [],
  }),
}))
