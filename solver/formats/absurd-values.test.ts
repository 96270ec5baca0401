/** No number in any format, however absurd, comes out of a reader as one that would break what stores or shows it. */
import { expect, test } from 'vitest'
import { inverseOf } from '../linalg/weight.js'
import { InputError } from '../support/errors.js'
import { PLACE, SAMPLES } from '../testing/samples.js'
import { roleOf } from './detect.js'
import { InputFile } from './input-file.js'
import { readEvents } from './read-events.js'
import { readField } from './read-field.js'
import { readCompanion, readReference } from './read-reference.js'
import { readSolution } from './read-solution.js'

const MORE = {
  'events with times and places':
    'site,epoch,kind,tauDays,degree,latitude,longitude,radiusKm\nA,2004-07-01,log,30.0\nB,2004-07-01,polynomial,,2\n*,2005-01-01,exp,30.0,,49.0,20.0,100.0\n',
  'velocity table':
    'site,lon,lat,height,ve (mm/yr),vn (mm/yr),vu (mm/yr),se,sn,su\nA,20.0,49.0,100.0,1.1,2.2,3.3,0.1,0.2,0.3\nB,21.0,49.0,100.0,1.1,2.2,3.3,0.1,0.2,0.3\n',
}
const ABSURD = ['1e999', '1e300', '-1e300', '1e99', '-9e15', `${'9'.repeat(400)}.0`]
/** Times are counted in milliseconds, up to the year 9999. */
const LARGEST = 2.6e14
/** An open start or end. */
const MAY_BE_INFINITE = ['epoch', 'start', 'end', 'installed']

function read(text: string): unknown {
  const bytes = Buffer.from(text)
  const file = new InputFile('TEST.dat', bytes)
  const readers = {
    solution: () => {
      const solution = readSolution(file.name, bytes, { placeOf: () => PLACE as any })
      // Whatever uses a solution refuses a covariance that has no inverse.
      return typeof inverseOf(solution.covariance) === 'number' ? null : solution
    },
    events: () => readEvents(file.name, bytes),
    reference: () => [readReference(file.name, bytes), readField(file.name, bytes)],
    field: () => readField(file.name, bytes),
    companion: () => readCompanion(file),
  }
  return readers[roleOf(file)]()
}

/** The keys of the absurd numbers in what is read. */
function absurdIn(text: string): string[] {
  const keys: string[] = []
  try {
    JSON.stringify(read(text), function (key, value) {
      const isOpen = MAY_BE_INFINITE.includes(key) && Math.abs(value) === Infinity
      if (typeof value === 'number' && !(Math.abs(value) < LARGEST) && !isOpen) keys.push(`${key}: ${value}`)
      return value
    })
  } catch (error) {
    if (!(error instanceof InputError)) throw error
  }
  return keys
}

test.each(Object.entries({ ...SAMPLES, ...MORE }))(
  'absurd numbers in a file of %s are left out or refused',
  (_, text) => {
    read(text)
    const found = [...text.matchAll(/-?\d*\.?\d+(e[+-]\d+)?/gi)].flatMap(({ 0: number, index }) =>
      ABSURD.flatMap((absurd) => {
        const changed = text.slice(0, index) + absurd.padStart(number.length) + text.slice(index + number.length)
        const keys = absurdIn(changed)
        return keys.length > 0 ? `${absurd.slice(0, 6)} for ${number} gives ${keys[0]}` : []
      }),
    )
    expect(found).toEqual([])
  },
)
