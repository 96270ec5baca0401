import { readBytes } from '../solver/internal.js'
import { packageFile } from './package-files.js'

/** The coasts and borders that the app is served with, as TopoJSON, for the maps of a report. */
export const readOutlines = (detailed: boolean): unknown =>
  JSON.parse(readBytes(packageFile('dist/web/basemap', `countries-${detailed ? 10 : 50}m.json`)).toString())
