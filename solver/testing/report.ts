/** Reads a report as its reader would. */
import { expect } from 'vitest'

const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'" }

export const textOf = (markup: string): string =>
  markup
    .replace(/<[^>]*>/g, '')
    .replace(/&(amp|lt|gt|quot|#39);/g, (_, name) => ENTITIES[name])
    .replace(/\s+/g, ' ')
    .trim()

const elementOf = (report: string, id: string): string =>
  new RegExp(`<(\\w+) id="${id}"[^]*?</\\1>`).exec(report)?.[0] ?? ''

export const textIn = (report: string, id: string): string => textOf(elementOf(report, id))

/** The cells of a table's body. None where the report has no such table. */
export function rowsIn(report: string, id: string): string[][] {
  const body = elementOf(report, id).split('<tbody>')[1] ?? ''
  return (body.match(/<tr>[^]*?<\/tr>/g) ?? []).map((row) => row.match(/<t[hd][^]*?<\/t[hd]>/g)!.map(textOf))
}

/** Each cell must be its value, rounded to the digits that it shows. */
export function expectCells(cells: string[], values: number[], label = '') {
  expect(cells, label).toHaveLength(values.length)
  cells.forEach((cell, i) => {
    const unit = 10 ** -(cell.split('.')[1]?.length ?? 0)
    expect(Math.abs(Number(cell) - values[i]), `${label} ${cell}`).toBeLessThanOrEqual(0.5001 * unit)
  })
}

const inMm = (...vectors: number[][]) => vectors.flat().map((metres) => 1000 * metres)

/** For a result whose sites have one velocity each, reported in its own frame. */
export function expectNumbersOf(report: string, { sites, datum, campaigns = [] }) {
  const expectTable = (id: string, from: number, rows: [name: string, ...values: number[]][]) => {
    const cells = rowsIn(report, id).filter(([name]) => name !== 'RMS')
    expect(cells.map(([name]) => name)).toEqual(rows.map(([name]) => name))
    rows.forEach(([name, ...values], i) =>
      expectCells(cells[i].slice(from, from + values.length), values, `${id} ${name}`),
    )
  }
  const moving = sites.filter(({ velocity }) => velocity)
  expectTable(
    'velocities',
    3,
    moving.map((site) => [
      site.code,
      ...inMm(site.velocityEnu, site.velocityEnuSigma),
      site.velocityEllipse.correlation,
    ]),
  )
  expectTable(
    'data',
    5,
    sites.map((site) => [site.code, site.rejectedPoints, site.excludedPoints, ...inMm(site.wrmsEnu)]),
  )
  expectTable(
    'events',
    4,
    sites.flatMap(({ code, events }) => events.map((one) => [code, ...inMm(one.amplitudeEnu, one.amplitudeEnuSigma)])),
  )
  expectTable(
    'seasonal',
    1,
    sites.flatMap(({ code, seasonal }) =>
      seasonal.map((term) => [
        code,
        term.periodDays,
        ...inMm(term.amplitudeEnu, term.amplitudeEnuSigma),
        ...term.phaseDegEnu,
        ...term.phaseDegEnuSigma,
      ]),
    ),
  )
  const colouredOf = ({ indexEnu, powerLawEnu, randomWalkEnu, flickerEnu }) =>
    indexEnu ? [...inMm(powerLawEnu), ...indexEnu, ...inMm(randomWalkEnu)] : inMm(flickerEnu)
  expectTable(
    'noise',
    2,
    sites.filter(({ noise }) => noise).map(({ code, noise }) => [code, ...inMm(noise.whiteEnu), ...colouredOf(noise)]),
  )
  expectTable(
    'datum',
    1,
    [...datum.sites, ...datum.rejectedSites].map((site) => [
      site.code,
      ...inMm(site.positionDifferenceEnu, site.velocityDifferenceEnu),
    ]),
  )
  expectTable(
    'occupations',
    3,
    campaigns.flatMap(({ name, occupations }) =>
      occupations.map((one) => [
        name,
        one.days,
        one.rejectedDays,
        ...inMm(one.residualEnu, one.repeatabilityEnu ?? []),
      ]),
    ),
  )
}
