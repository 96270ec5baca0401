import { expect, test } from 'vitest'
import { viewOfBounds } from '../../drawing/map/fit'
import { cornersOf, drawUserLayer, namedPlaces } from '../../drawing/map/user-layers'
import { onScreen } from '../../drawing/map/viewport'
import { record } from '../../drawing/testing/recorder'
import { readGeoJson } from './read-geojson'

const bytesOf = (json) => Buffer.from(typeof json === 'string' ? json : JSON.stringify(json))
const read = (json) => readGeoJson(Buffer.isBuffer(json) ? json : bytesOf(json), 'a.geojson')
const shape = (type, coordinates) => ({ type, coordinates })
const feature = (geometry, properties: unknown = null) => ({ type: 'Feature', geometry, properties })
const collection = (...features) => ({ type: 'FeatureCollection', features })
const layerOf = (json) => ({ name: 'a', colour: '#ff0000', showsNames: true, features: read(json) })

const LINE = JSON.parse('[[19, 49], [20, 49.5, 1200], [21, 49]]')
const RING = [...LINE, LINE[0]]
const POINT = shape('Point', [20, 49])
const VIEW = viewOfBounds({ west: 18, south: 48, east: 22, north: 50 }, 600)

test('every kind of geometry is read, in features, in collections or alone', () => {
  const { points, lines, polygons } = read(
    collection(
      feature(POINT, { NAME: ' Gerlach\n' }),
      feature(shape('MultiPoint', LINE), { name: 7 }),
      feature(shape('LineString', LINE)),
      feature(shape('MultiLineString', [LINE, LINE, []])),
      feature(shape('Polygon', [RING, RING])),
      feature({
        type: 'GeometryCollection',
        geometries: [shape('MultiPolygon', [[RING], [RING]]), shape('Point', [])],
      }),
      feature(null),
    ),
  )
  expect(points.map(({ name }) => name)).toEqual(['Gerlach', undefined, undefined, undefined])
  expect([lines.length, polygons.map(({ rings }) => rings.length)]).toEqual([3, [2, 1, 1]])
  expect(read(`\ufeff${JSON.stringify(POINT)}`)).toEqual(read(feature(POINT)))
  expect(read(Buffer.from(`\ufeff${JSON.stringify(POINT)}`, 'utf16le'))).toEqual(read(POINT))
  expect(read(shape('Point', [350, 49])).points[0]!.x).toBeCloseTo(read(shape('Point', [-10, 49])).points[0]!.x, 12)
})

const inSystem = (name) => ({ ...collection(feature(POINT)), crs: { type: 'name', properties: { name } } })

test.each(['urn:ogc:def:crs:OGC:1.3:CRS84', 'EPSG:4326', 'urn:ogc:def:crs:EPSG::4258'])('%s is in degrees', (name) => {
  expect(read(inSystem(name)).points).toHaveLength(1)
})

test.each([
  [inSystem('urn:ogc:def:crs:EPSG::5514'), /^a.geojson: its coordinates are in .*5514, not in longitude.*ogr2ogr/],
  [
    collection(feature(POINT), feature(shape('Point', [430000, 5440000]))),
    /^a.geojson, feature 2: .*seem to be projected.*ogr2ogr/,
  ],
  [shape('Point', [35, 139]), /latitude beyond 90°. GeoJSON has the longitude first/],
  [shape('Point', ['20', '49']), /not two numbers/],
  [shape('Polygon', LINE), /"coordinates" is missing, or is not the list/],
  [{ type: 'FeatureCollection' }, /"features" is missing/],
  [{ type: 'Topology' }, /"Topology" is no type of GeoJSON/],
  [collection(), /no points, lines or polygons/],
  [JSON.stringify(collection(feature(POINT))).slice(0, -9), /cut off or damaged/],
  ['<?xml version="1.0"?><kml/>', /it is not GeoJSON. Convert it/],
  [Buffer.from(JSON.stringify(feature(POINT, { name: 'Váh' })), 'latin1'), /not in UTF-8/],
  [Buffer.from([0, 0, 0x27, 0x0a, 0xe8]), /it is not GeoJSON. Convert it/],
  ['[1, 2]', /it is not GeoJSON/],
  ['', /it is not GeoJSON/],
])('a bad file is refused with its cause and a remedy (%#)', (json, message) => {
  expect(() => read(json)).toThrow(message)
})

test('a line is drawn through its positions, and a river of many pieces is named once', () => {
  const river = feature(shape('MultiLineString', [LINE, LINE]), { name: 'Váh' })
  const layer = layerOf(collection(river, feature(shape('Point', [100, 0]), { name: 'Far' })))
  const { shapes } = record((pen) => drawUserLayer(pen, layer, VIEW))
  const expected = LINE.map(([longitude, latitude]) => onScreen(VIEW, { longitude, latitude }))
  expect(shapes.map(({ points }) => points)).toEqual([expected, expected])
  expect(namedPlaces(layer, VIEW)).toEqual([{ text: 'Váh', x: expected[1][0], y: expected[1][1] }])
  expect(namedPlaces({ ...layer, showsNames: false }, VIEW)).toEqual([])
  expect(cornersOf(layer.features)).toEqual([
    { longitude: expect.closeTo(19, 9), latitude: expect.closeTo(49.5, 9) },
    { longitude: expect.closeTo(100, 9), latitude: expect.closeTo(0, 9) },
  ])
})

test('of 200,000 positions a view draws about one to a pixel', () => {
  const many = Array.from({ length: 100_000 }, (_, i) => [10 + i / 5000, 49])
  const layer = layerOf(collection(feature(shape('LineString', many)), feature(shape('MultiPoint', many))))
  const [line, ...points] = record((pen) => drawUserLayer(pen, layer, VIEW)).shapes
  expect(line.points.length).toBeGreaterThan(VIEW.width / 2)
  expect(line.points.length).toBeLessThan(1.1 * VIEW.width)
  expect(points).toHaveLength(VIEW.width / 2)
})
