/** A published velocity field by itself, and against an adjustment. */
import { toGeocentric } from '../geodesy/ellipsoid.js'
import {
  frameLabel,
  frameNamed,
  velocityChange,
  velocityFrameNamed,
  type FrameName,
  type PlateName,
} from '../geodesy/frames.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { compareText } from '../geodesy/site-code.js'
import type { Epoch } from '../geodesy/time.js'
import { distance, minus, plus, vector3, type Vector3 } from '../geodesy/vector.js'
import { InputError } from '../support/errors.js'
import { groupBy } from '../support/group-by.js'
import type { PublishedVelocity } from '../domain/records.js'
import type { SiteResult } from '../domain/result.js'
import { validAt } from './segments.js'
import { changeOfFrame, type VelocityState } from './site-state.js'
import type { VelocityField } from './velocity-field.js'

export interface NamedField {
  name: string
  /** As a user or the file states it. */
  frame: string | null
  velocities: readonly PublishedVelocity[]
}

type FieldChange = Record<'from' | 'to', FrameName | PlateName> | undefined

/** One code further apart than this is two sites. Tables print their places as coarsely as to 0.01°. */
const SAME_SITE_M = 1500

const SAME_VELOCITY_M_PER_YR = 0.0002

const groundOf = ({ latitude, longitude }: Pick<SiteResult, 'latitude' | 'longitude'>): Vector3 =>
  toGeocentric({ latitude, longitude, height: 0 })

/** The velocities of each site, in order of time. */
function bySite(velocities: readonly PublishedVelocity[]): PublishedVelocity[][] {
  const byCode = new Map<string, PublishedVelocity[][]>()
  for (const velocity of velocities.toSorted(
    (a, b) => compareText(a.code, b.code) || (a.start ?? 0) - (b.start ?? 0) || 0,
  )) {
    const sites = byCode.get(velocity.code) ?? []
    const same = sites.find(([first]) => distance(groundOf(first!), groundOf(velocity)) < SAME_SITE_M)
    if (same) same.push(velocity)
    else byCode.set(velocity.code, [...sites, [velocity]])
  }
  return [...byCode.values()].flat()
}

export interface PublishedVector extends Pick<PublishedVelocity, 'code' | 'latitude' | 'longitude' | 'height'> {
  /** A large field gives one code to several sites. The second of them has the key `CODE (2)`. */
  key: string
  velocityCount: number
  state: VelocityState
}

/** Each site once, by code. Without a frame they are as published, and without an epoch each has its latest velocity. */
export function publishedVectors(
  field: NamedField,
  frame: FrameName | PlateName | undefined,
  epoch: Epoch = Infinity,
): { label: string; vectors: PublishedVector[] } {
  const change = frame && { from: knownFrameOf(field), to: frame }
  const namesakes = groupBy(bySite(field.velocities), ([first]) => first!.code)
  const vectors = [...namesakes].flatMap(([code, sites]) =>
    sites.map((own, i): PublishedVector => {
      const velocity = validAt(own, epoch)
      return {
        code,
        key: i === 0 ? code : `${code} (${i + 1})`,
        latitude: velocity.latitude,
        longitude: velocity.longitude,
        height: velocity.height,
        velocityCount: velocityCountOf(own),
        state: publishedState(velocity, change),
      }
    }),
  )
  return { label: frame ? frameLabel(frame) : (field.frame ?? 'as published, in a frame that is not stated'), vectors }
}

function knownFrameOf({ name, frame }: NamedField): FrameName | PlateName {
  const known = velocityFrameNamed(frame ?? '')
  if (known) return known
  throw new InputError({
    cause: `The frame of ${name} is ${frame === null ? 'not stated' : 'no known ITRF, ETRF or plate'}`,
    remedy: 'State the frame that it was published in',
  })
}

/** Segments that differ only in position print the same velocity, but for its last digit. Undated rows are no sequence. */
const velocityCountOf = (own: readonly PublishedVelocity[]): number =>
  own.filter(
    ({ enu, start }, i) => i === 0 || (start !== null && distance(enu, own[i - 1]!.enu) > SAME_VELOCITY_M_PER_YR),
  ).length

function publishedState(velocity: PublishedVelocity, change: FieldChange): VelocityState {
  const position = toGeocentric(velocity)
  const local = new LocalFrame(position)
  const enu = change ? plus(velocity.enu, local.toEnu(velocityChange(change.from, change.to, position))) : velocity.enu
  // That is how the readers give a vertical that is not there.
  const isHorizontal = velocity.enu[2] === 0 && velocity.covarianceEnu[8] === 0
  return stateOf(local, enu, velocity.covarianceEnu, isHorizontal)
}

function stateOf(local: LocalFrame, rates: Vector3, covariance: Float64Array, isHorizontal: boolean): VelocityState {
  const enu: Vector3 = isHorizontal ? [rates[0], rates[1], 0] : rates
  const covarianceEnu = isHorizontal ? covariance.map((value, e) => (e % 3 === 2 || e >= 6 ? 0 : value)) : covariance
  return { enu, xyz: local.toXyz(enu), covarianceEnu, isHorizontal }
}

export interface FieldDifference<Site> {
  site: Site
  /** The adjustment less the field, with the two taken as independent. */
  difference: VelocityState
}

export interface FieldComparison<Site> {
  /** In words. */
  frame: string
  epoch: Epoch
  differences: FieldDifference<Site>[]
  /** Of east, north and up; null without a site in common. Up is over those with a vertical, and else zero. */
  mean: Vector3 | null
  rms: Vector3 | null
  /** Codes that both have, at different places. */
  elsewhere: string[]
}

/**
 * In the frame of `adjusted`, or the one to `assume` for it. Each side gives the velocity that is valid at its epoch.
 */
export async function comparePublished<Site extends SiteResult>(
  sites: readonly Site[],
  adjusted: VelocityField,
  field: NamedField,
  assume: FrameName | undefined,
): Promise<FieldComparison<Site>> {
  const from = knownFrameOf(field)
  const { change: ofAdjustment, label } = changeOfFrame(
    adjusted.frame,
    frameNamed(adjusted.frame) ?? assume ?? from,
    assume,
  )
  const change = { from, to: ofAdjustment!.from }
  const published = groupBy(bySite(field.velocities), ([first]) => first!.code)
  const elsewhere: string[] = []
  const differences: FieldDifference<Site>[] = []
  for (const site of sites) {
    const candidates = site.velocity ? published.get(site.code) : undefined
    const own = candidates?.find(([first]) => distance(groundOf(first!), groundOf(site)) < SAME_SITE_M)
    if (candidates && !own) elsewhere.push(site.code)
    if (!own) continue
    const ours = (await adjusted.velocityOf(site))!
    const theirs = publishedState({ ...validAt(own, adjusted.epoch), height: site.height }, change)
    const enu = minus(ours.enu, theirs.enu)
    const covarianceEnu = ours.covarianceEnu.map((value, e) => value + theirs.covarianceEnu[e]!)
    differences.push({
      site,
      difference: stateOf(new LocalFrame(site.position), enu, covarianceEnu, theirs.isHorizontal!),
    })
  }
  const moment = (power: number): Vector3 =>
    vector3((axis) => {
      const known = differences.filter(({ difference }) => axis < 2 || !difference.isHorizontal)
      return known.reduce((sum, { difference }) => sum + difference.enu[axis]! ** power / known.length, 0)
    })
  const some = differences.length > 0
  return {
    frame: label,
    epoch: adjusted.epoch,
    differences,
    elsewhere,
    mean: some ? moment(1) : null,
    rms: some ? (moment(2).map(Math.sqrt) as Vector3) : null,
  }
}
