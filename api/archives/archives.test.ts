import { describe, expect, test } from 'vitest'
import { DAY_MS, toGeocentric } from '../../solver/internal.js'
import { midasRow } from '../../e2e/testing/simulated-ngl.js'
import { Addresses, ADDRESSES } from './addresses.js'
import { checkFrameOfAddress } from './content-checks.js'
import { stationsIn } from './epn-sites.js'
import { parseRequest } from './fetch-request.js'
import { namesIn } from './listing.js'
import { midasAround, readHoldings } from './ngl-tables.js'
import { chooseStations, isInside, REGIONS, suggestCodes } from './stations.js'

describe('the choice of stations', () => {
  const station = (code: string, latitude: number, longitude: number, years = 10, share = 1) => {
    const days = years * 365.25
    return { code, latitude, longitude, firstEpoch: 0, lastEpoch: days * DAY_MS, days: days * share }
  }
  const stations = [
    station('LONG', 50, 15, 25),
    station('TWIN', 50.001, 15, 24),
    station('WEST', 48, 7),
    station('EAST', 48, 26),
    station('NEWS', 55, 20, 2),
    station('GAPS', 42, 20, 20, 0.2),
    station('AWAY', 50, 300, 30),
  ]
  const criteria = { box: REGIONS['central-europe'], minYears: 2.5, maxStations: 3 }

  test('takes long and complete records that lie apart', () => {
    expect(chooseStations(stations, [], criteria)).toEqual(['LONG', 'EAST', 'WEST'])
    expect(chooseStations(stations, [], { ...criteria, maxStations: 99 })).toEqual(['LONG', 'EAST', 'WEST', 'TWIN'])
  })

  test('adds to an earlier choice, of which only those in the box count', () => {
    expect(chooseStations(stations, ['TWIN', 'AWAY'], criteria)).toEqual(['EAST', 'WEST'])
    expect(chooseStations(stations, ['TWIN', 'GAPS', 'NEWS'], criteria)).toEqual([])
  })

  test('of the EPN, passes over a site of few weeks, and does not hold missing weeks against the others', () => {
    const position = toGeocentric({ latitude: 50, longitude: 15, height: 0 })
    const reference: any = { segments: ['ONCE', 'EVER'].map((site) => ({ site, position })) }
    const weeks = [2000, 2100, 2199].map((week, i) => ({ week, sites: new Set(i ? ['EVER'] : ['EVER', 'ONCE']) }))
    expect(stationsIn(reference, weeks)).toMatchObject([
      { code: 'ONCE', days: 7, isWellObserved: false },
      { code: 'EVER', days: 1400, isWellObserved: true },
    ])
  })

  test.each([
    [{ west: -10, east: 5 }, 358, true],
    [{ west: -10, east: 5 }, 6, false],
    [{ west: 170, east: -170 }, 185, true],
    [{ west: 170, east: -170 }, 0, false],
    [{ west: -180, east: 180 }, 77, true],
  ])('the box %o and the longitude %d', (sides, longitude, expected) =>
    expect(isInside({ ...sides, south: -90, north: 90 }, { latitude: 0, longitude })).toBe(expected),
  )

  test('a misspelt code gets its nearest neighbours', () => {
    expect(suggestCodes('PTOS', ['GOPE', 'PTAA', 'POTS', 'PTOX'])).toMatch(/^Did you mean POTS, PTOX\?/)
    expect(suggestCodes('ZZZZ', ['GOPE'])).toMatch(/^Correct the code/)
  })
})

describe('addresses', () => {
  const addresses = (baseUrl?: string, ...given: string[]) =>
    new Addresses({ baseUrl, addresses: given, addressOption: '--address' })

  test('a base takes the place of every host, also of one that was changed', () => {
    const mirrored = addresses('http://127.0.0.1:1/mirror/', 'ngl-steps=https://elsewhere.invalid//new/steps.txt')
    for (const name of Object.keys(ADDRESSES))
      expect(mirrored.urlOf(name as never, 'POTS').href).toMatch(/^http:\/\/127\.0\.0\.1:1\/mirror\//)
    expect(mirrored.urlOf('ngl-steps').pathname).toBe('/mirror//new/steps.txt')
    expect(mirrored.urlOf('epn-site-log', 'GOPE00CZE').search).toBe('?id=GOPE00CZE')
  })

  test.each([
    ['ngl-step=http://127.0.0.1/x', /Did you mean "ngl-steps"/],
    ['ngl-txyz2=http://127.0.0.1/x', /Write it like .*\{site\}/],
    ['ngl-steps=file:///steps.txt', /is not an address/],
  ])('%s is refused', (given, message) => expect(() => addresses(undefined, given)).toThrow(message))

  test.each(['/gps_timeseries/txyz/IGS14/POTS.txyz2', '/gps_timeseries/IGS20/tenv3/EU/POTS.EU.tenv3'])(
    '%s is not taken for IGS20',
    (path) => expect(() => checkFrameOfAddress(new URL(path, 'http://127.0.0.1'))).toThrow(/and not in IGS20/),
  )
})

test('a listing gives only plain names within its folder', () => {
  const links = [
    'a.gz',
    '/x/y/b.gz',
    'sub/',
    '../c.gz',
    '..%2Fd.gz',
    'sub/e.gz',
    'http://127.0.0.2/x/y/f.gz',
    '?C=N',
    '.g',
  ]
  const page = links.map((link) => `<A HREF="${link}">name</A>`).join('\n')
  expect(namesIn(page, new URL('http://127.0.0.1/x/y/'))).toEqual(['a.gz', 'b.gz', 'sub/'])
  expect(namesIn('a.gz\nb.gz\n', new URL('http://127.0.0.1/x/'))).toEqual(['a.gz', 'b.gz'])
})

test('a code that could lead out of the folder is neither asked for nor read from the holdings', () => {
  expect(() => parseRequest({ archive: 'ngl', sites: ['../x'] })).toThrow(/is not a station's code/)
  const row = (code: string) => `${code} 50 15 100 1 2 3 2001-01-01 2020-01-01 2020-01-05 6000 OLD_NAME\r\n`
  const holdings = `Sta Lat(deg)\n${['../x', 'ab_1', 'A/BC'].map(row).join('')}`
  expect(readHoldings(Buffer.from(holdings))).toMatchObject([{ code: 'AB_1', latitude: 50, days: 6000 }])
})

test('a large table of MIDAS velocities is cut to the surroundings of the stations', () => {
  const rows = Array.from({ length: 2100 }, (_, i) => {
    const position = toGeocentric({ latitude: 0, longitude: i / 10, height: 0 })
    return midasRow({ code: String(i).padStart(4, '0'), position, velocityEnu: [0, 0, 0] })
  })
  expect(midasAround(Buffer.from(rows.join('')), ['0100'])).toBe(rows.slice(83, 118).join(''))
  expect(midasAround(Buffer.from(rows.slice(0, 500).join('')), ['0100'])).toBe(rows.slice(0, 500).join(''))
})
