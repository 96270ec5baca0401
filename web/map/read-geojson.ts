/** Reads a user's GeoJSON (RFC 7946) into what the map draws. A fault refuses the whole file, and says where it lies. */
import { projectLine } from '../../drawing/map/lines'
import type { Features } from '../../drawing/map/user-layers'
import { worldX, worldY } from '../../drawing/map/viewport'

type Json = Record<string, unknown>

const CONVERT =
  'Convert it to GeoJSON in longitude and latitude, with QGIS or with "ogr2ogr -t_srs EPSG:4326 out.geojson FILE".'
/** CRS84, and the codes that EPSG gives to geographic systems such as WGS 84 and ETRS89. */
const GEOGRAPHIC = /(CRS:?84|:4\d{3})$/i
const NAME_KEY = /^(name|title|label|(fault|river)_?name)$/i
const LONGEST_NAME = 40
const DEEPEST_COLLECTION = 20

class Fault extends Error {
  constructor(
    cause: string,
    readonly remedy = CONVERT,
  ) {
    super(cause)
  }
}

const isObject = (value: unknown): value is Json => typeof value === 'object' && value !== null && !Array.isArray(value)

function listOf(value: unknown, what: string): unknown[] {
  if (!Array.isArray(value)) throw new Fault(`"${what}" is missing, or is not the list that its type needs`)
  return value
}

function positionOf(value: unknown): number[] {
  const [longitude, latitude] = listOf(value, 'coordinates')
  if (typeof longitude !== 'number' || typeof latitude !== 'number') throw new Fault('a position is not two numbers')
  if (Math.abs(longitude) <= 360 && Math.abs(latitude) <= 90) return [longitude, latitude]
  const position = `the position ${longitude}, ${latitude}`
  if (Math.abs(longitude) <= 90 && Math.abs(latitude) <= 360)
    throw new Fault(`${position} has a latitude beyond 90°`, 'GeoJSON has the longitude first. Swap the two.')
  throw new Fault(`${position} is not in degrees, so the coordinates seem to be projected`)
}

function nameOf(properties: unknown): string | undefined {
  const entries = isObject(properties) ? Object.entries(properties) : []
  const value = entries.find(([key, text]) => NAME_KEY.test(key) && typeof text === 'string' && text.trim() !== '')?.[1]
  if (typeof value !== 'string') return undefined
  const letters = Array.from(value.replace(/[\s\p{Cc}]+/gu, ' ').trim())
  return letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join('')}…` : letters.join('')
}

/** An empty geometry, as GIS programs write them, adds nothing. */
function addGeometry(features: Features, geometry: unknown, name: string | undefined, depth = 0): void {
  if (geometry === null) return
  if (!isObject(geometry)) throw new Fault('it has no geometry')
  const linesOf = (positions: unknown) =>
    projectLine(listOf(positions, 'coordinates').map(positionOf)).filter(({ xy }) => xy.length > 0)
  const addPoint = (position: unknown): void => {
    if (listOf(position, 'coordinates').length === 0) return
    const [longitude = 0, latitude = 0] = positionOf(position)
    const x = worldX(longitude)
    features.points.push({ x: x - Math.floor(x), y: worldY(latitude), name })
  }
  const addLine = (positions: unknown): void => {
    for (const line of linesOf(positions)) features.lines.push({ rings: [line], name })
  }
  const addPolygon = (coordinates: unknown): void => {
    const rings = listOf(coordinates, 'coordinates').flatMap(linesOf)
    if (rings.length > 0) features.polygons.push({ rings, name })
  }
  const { type, coordinates } = geometry
  if (type === 'Point') addPoint(coordinates)
  else if (type === 'LineString') addLine(coordinates)
  else if (type === 'Polygon') addPolygon(coordinates)
  else if (type === 'MultiPoint') listOf(coordinates, 'coordinates').forEach(addPoint)
  else if (type === 'MultiLineString') listOf(coordinates, 'coordinates').forEach(addLine)
  else if (type === 'MultiPolygon') listOf(coordinates, 'coordinates').forEach(addPolygon)
  else if (type !== 'GeometryCollection')
    throw new Fault(
      typeof type === 'string' ? `"${type.slice(0, LONGEST_NAME)}" is no type of GeoJSON` : 'it has no "type"',
    )
  else if (depth === DEEPEST_COLLECTION) throw new Fault('its collections lie too deep within each other')
  else for (const part of listOf(geometry.geometries, 'geometries')) addGeometry(features, part, name, depth + 1)
}

function decoded(bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8'
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    const isJson = bytes.subarray(0, 8).includes('{'.charCodeAt(0))
    throw isJson
      ? new Fault('its text is not in UTF-8', 'Save it again in that encoding.')
      : new Fault('it is not GeoJSON')
  }
}

function parsed(text: string): Json {
  let json: unknown
  try {
    json = JSON.parse(text)
  } catch (error) {
    const isCutOrDamaged = text.trimStart().startsWith('{')
    if (!isCutOrDamaged) throw new Fault('it is not GeoJSON')
    throw new Fault(
      `it is cut off or damaged (${(error as Error).message})`,
      'Save it again from the program that made it.',
    )
  }
  if (!isObject(json)) throw new Fault('it is not GeoJSON')
  const system = isObject(json.crs) ? nameOf(json.crs.properties) : undefined
  if (system && !GEOGRAPHIC.test(system))
    throw new Fault(`its coordinates are in ${system}, not in longitude and latitude`)
  return json
}

export function readGeoJson(bytes: Uint8Array, fileName: string): Features {
  const features: Features = { points: [], lines: [], polygons: [] }
  let place = fileName
  try {
    const json = parsed(decoded(bytes))
    const isCollection = json.type === 'FeatureCollection'
    for (const [i, item] of (isCollection ? listOf(json.features, 'features') : [json]).entries()) {
      if (isCollection) place = `${fileName}, feature ${i + 1}`
      if (isObject(item) && item.type === 'Feature') addGeometry(features, item.geometry, nameOf(item.properties))
      else addGeometry(features, item, undefined)
    }
  } catch (error) {
    if (error instanceof Fault) throw new Error(`${place}: ${error.message}. ${error.remedy}`, { cause: error })
    throw error
  }
  if (features.points.length + features.lines.length + features.polygons.length === 0)
    throw new Error(`${fileName}: it has no points, lines or polygons. Choose another file.`)
  return features
}
