/** How a site differs between two adjustments. */
import type { Result, SiteResult } from '../domain/result.js'
import { frameNamed } from '../geodesy/frames.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import type { Epoch } from '../geodesy/time.js'
import { minus, type Vector3 } from '../geodesy/vector.js'
import { positionOf, velocityAt, type FrameChange } from './site-state.js'
import { WITHOUT_SEASONS } from './trajectory.js'

type Side = Pick<Result, 'frame' | 'referenceEpoch'>

export class ResultComparison {
  /** Takes `from` to the frame of `to`, where both are known. */
  private readonly change: FrameChange

  constructor(
    private readonly from: Side,
    private readonly to: Side,
    readonly epoch: Epoch = Date.parse(to.referenceEpoch),
  ) {
    const source = frameNamed(from.frame)
    const target = frameNamed(to.frame)
    this.change = source && target ? { from: source, to: target } : undefined
  }

  /** If not, the differences hold that of the frames. */
  get sameFrame(): boolean {
    return this.change !== undefined || this.from.frame === this.to.frame
  }

  /** After less before, in east, north and up. A site without a velocity is compared at its own epoch. */
  differenceOf(before: SiteResult, after: SiteResult): { position: Vector3 | null; velocity: Vector3 | null } {
    const { from, to, change } = this
    const epoch = after.velocity ? this.epoch : Date.parse(after.epoch)
    const query = { epoch, terms: WITHOUT_SEASONS }
    const was = positionOf(before, { ...query, referenceEpoch: Date.parse(from.referenceEpoch), change })
    const is = positionOf(after, { ...query, referenceEpoch: Date.parse(to.referenceEpoch), change: undefined })
    const moved = velocityAt(before, epoch, change)
    const moves = velocityAt(after, epoch, undefined)
    const local = new LocalFrame(after.position)
    return {
      position: is && was && local.toEnu(minus(is, was)),
      // Each in its own east, north and up, so that this is the difference of what the two tables print.
      velocity: moves && moved && minus(local.toEnu(moves), new LocalFrame(before.position).toEnu(moved)),
    }
  }
}
