import { toGeocentric } from '../../solver/geodesy/ellipsoid.js'
import { plateVelocity } from '../../solver/geodesy/frames.js'
import { LocalFrame } from '../../solver/geodesy/local-frame.js'
import { plus } from '../../solver/geodesy/vector.js'
import { Random } from '../../solver/simulate/random.js'

/** Four yearly txyz2 rows for each of many made-up sites, scattered over Europe and numbered from 0001. */
export function gridSeries(sites: number): string {
  const random = new Random(1, 'grid')
  return Array.from({ length: sites }, (_, s) => {
    const place = { latitude: random.between(40, 58), longitude: random.between(0, 30), height: 100 }
    const position = toGeocentric(place)
    const own = new LocalFrame(position).toXyz([
      Math.sin(place.latitude / 3) / 500,
      Math.cos(place.longitude / 4) / 500,
      random.normal() / 1000,
    ])
    return [0, 1, 2, 3].map((year) => {
      const xyz = plus(
        plus(position, plus(own, plateVelocity('EURASIA', position)), year),
        random.normalVector([5e-4, 5e-4, 5e-4]),
      )
      return `${String(s + 1).padStart(4, '0')} 1${year}JAN01 201${year}.0014 ${xyz.map((value) => value.toFixed(5)).join(' ')} 0.001 0.001 0.001 0 0 0 0\n`
    })
  })
    .flat()
    .join('')
}
