/** The observations of sites, with each solution's transformation taken out. */
import type { SiteAtEpoch } from '../analysis/sites-at-epoch.js'
import { InputError } from '../support/errors.js'
import { csvLines } from '../formats/csv.js'
import { POS_TITLE } from '../formats/series/pbo-pos.js'
import { ascii } from '../formats/sinex/write.js'
import { toGeodetic } from '../geodesy/ellipsoid.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { isoOf, toMjd, type Epoch } from '../geodesy/time.js'
import { minus, plus, vector3, vectorAt, type Vector3 } from '../geodesy/vector.js'
import { enu, mm3, provenance } from '../report/cells.js'
import { checkCodes, columns } from './text.js'
import type { View } from './view.js'

export interface Row {
  epoch: Epoch
  position: Vector3
  /** East, north and up from the site's position at the epoch of the export. */
  observed: Vector3
  model: Vector3
  residual: Vector3
  sigmas: Vector3
  rejected: boolean
}

export async function rowsOf(view: View, { site, position: origin }: SiteAtEpoch): Promise<Row[]> {
  const { epochs, modelEnu, residualEnu, sigmaEnu, rejection } = await view.seriesOf(site.code)
  const local = new LocalFrame(site.position)
  return Array.from(epochs, (epoch, row) => {
    const modelled = view.positionInFrame(plus(site.position, local.toXyz(vectorAt(modelEnu, row))), epoch)
    const model = local.toEnu(minus(modelled, origin))
    const residual = vectorAt(residualEnu, row)
    const observed = plus(model, residual)
    return {
      epoch,
      position: plus(origin, local.toXyz(observed)),
      observed,
      model,
      residual,
      sigmas: vectorAt(sigmaEnu, row),
      rejected: rejection[row] !== 0,
    }
  })
}

export async function* seriesTable(view: View): AsyncGenerator<string> {
  const quantities = ['observed', 'model', 'residual', 'sigma'].flatMap((name) => enu(name, 'mm'))
  yield csvLines([
    ['site', 'epoch', 'x_m', 'y_m', 'z_m', ...quantities, 'offsets_from_epoch', 'frame', 'simulated', 'rejected'],
  ])
  for (const state of view.sites) {
    yield csvLines(
      (await rowsOf(view, state)).map(({ epoch, position, observed, model, residual, sigmas, rejected }) => [
        state.site.code,
        isoOf(epoch),
        ...position.map((value) => Number(value.toFixed(6))),
        ...[observed, model, residual, sigmas].flatMap(mm3),
        isoOf(state.epoch),
        ...provenance(view),
        rejected ? 'yes' : 'no',
      ]),
    )
  }
}

const POS_COLUMNS =
  '*YYYYMMDD HHMMSS JJJJJ.JJJJ         X             Y             Z            Sx        Sy       Sz     Rxy   Rxz    Ryz' +
  '            NLat         Elong         Height         dN        dE        dU         Sn       Se       Su      Rne    Rnu    Reu  Soln'

const stamp = (epoch: Epoch): string => isoOf(epoch).slice(0, 19).replace(/[-:]/g, '').replace('T', ' ')

function placeOf(position: Vector3): string {
  const { latitude, longitude, height } = toGeodetic(position)
  return columns([latitude, (longitude + 360) % 360], 16, 10) + columns([height], 11, 5)
}

/** Without the outliers, which the format cannot mark. East, north and up are written as uncorrelated. */
export async function* posFile(view: View): AsyncGenerator<string> {
  const [state, second] = view.sites
  if (!state || second)
    throw new InputError({ cause: 'A pos file holds one site', remedy: 'Name the site, or write CSV' })
  checkCodes([state], 9, 'A pos file')
  const { site } = state
  const rows = (await rowsOf(view, state)).filter(({ rejected }) => !rejected)
  const frame = ascii(view.frame)
  const local = new LocalFrame(site.position)
  const lines = rows.map(({ epoch, position, observed: [east, north, up], sigmas: [se, sn, su] }) => {
    const block = local.covarianceToXyz([se * se, 0, 0, 0, sn * sn, 0, 0, 0, su * su])
    const [sx, sy, sz] = vector3((axis) => Math.sqrt(block[4 * axis]!))
    return [
      ` ${stamp(epoch)}${columns([toMjd(epoch)], 11, 4)}${columns(position, 15, 5)}${columns([sx, sy, sz], 9, 5)}`,
      columns([block[1]! / (sx * sy), block[2]! / (sx * sz), block[5]! / (sy * sz)], 7, 3),
      `   ${placeOf(position)}  ${columns([north, east, up], 10, 5)}  ${columns([sn, se, su], 9, 5)}${columns([0, 0, 0], 7, 3)} final`,
    ].join('')
  })
  yield [
    `${POS_TITLE}. Reference Frame : ${frame}`,
    'Format Version: 1.1.0',
    `4-character ID: ${site.code}`,
    `Station name  : ${ascii(view.descriptionOf(site.code) || site.code)}${view.simulated ? ' (SIMULATED DATA)' : ''}`,
    `First Epoch   : ${stamp(rows[0]!.epoch)}`,
    `Last Epoch    : ${stamp(rows.at(-1)!.epoch)}`,
    `Release Date  : ${stamp(rows.at(-1)!.epoch)}`,
    `XYZ Reference position : ${columns(state.position, 15, 5)} (${frame})`,
    `NEU Reference position : ${placeOf(state.position)} (${frame}/GRS80)`,
    'Start Field Description',
    ...posDescription(state.epoch),
    'End Field Description',
    POS_COLUMNS,
    ...lines,
    '',
  ].join('\n')
}

/** One line for each column, since some readers count the lines of the header. */
const posDescription = (epoch: Epoch): string[] =>
  [
    ['YYYYMMDD', 'Date'],
    ['HHMMSS', 'Time of day, UTC'],
    ['JJJJJ.JJJJJ', 'MJD'],
    ...['X', 'Y', 'Z'].map((name) => [name, 'Geocentric, m']),
    ...['Sx', 'Sy', 'Sz'].map((name) => [name, 'Sigma, m']),
    ...['Rxy', 'Rxz', 'Ryz'].map((name) => [name, 'Correlation']),
    ...['Nlat', 'Elong'].map((name) => [name, 'Degrees on GRS 80']),
    ['Height (Up)', 'Above GRS 80, m'],
    ...['dN', 'dE', 'dU'].map((name) => [name, `From the reference position, which is that of ${isoOf(epoch)}, m`]),
    ...['Sn', 'Se', 'Su'].map((name) => [name, 'Sigma, m']),
    ...['Rne', 'Rnu', 'Reu'].map((name) => [name, 'Not kept, and written as zero']),
    ['Soln', 'Always "final"'],
  ].map(([name, meaning]) => name!.padEnd(14) + meaning!)
