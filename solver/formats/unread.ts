/** Well-known files that are not read, each with what to use instead. */
import { isOfficeDocument } from './archive.js'
import type { Sample } from './format.js'

export interface UnreadFormat {
  /** With its article. */
  title: string
  remedy: string
  detect: (sample: Sample) => boolean
}

const matching =
  (pattern: RegExp) =>
  ({ text }: Sample) =>
    pattern.test(text)
const startingWith =
  (...magic: string[]) =>
  ({ file }: Sample) =>
    magic.some((hex) => file.bytes.toString('hex', 0, 8).startsWith(hex))
const officeWith =
  (part: string) =>
  ({ file }: Sample) =>
    isOfficeDocument(file.bytes) && file.bytes.includes(part)

const PROCESS =
  'Process it first (with Bernese, GAMIT, GipsyX or a PPP service), and use the SINEX file or the coordinates that come out'
const NO_COORDINATES = 'It holds no station coordinates: use the SINEX file of the same solution'
const SAVE_AS_XLSX = 'Save it as .xlsx or as CSV'

/** Each test is strict, since these are tried before the formats that are read. */
export const UNREAD_FORMATS: readonly UnreadFormat[] = [
  { title: 'a file of orbits (SP3)', remedy: NO_COORDINATES, detect: matching(/^#[a-d][PV]\d{4} .*\n## /) },
  { title: 'a RINEX clock file', remedy: NO_COORDINATES, detect: matching(/^ +\d\.\d+ +C.*RINEX VERSION \/ TYPE/) },
  {
    title: 'RINEX, with raw GNSS data',
    remedy: PROCESS,
    detect: matching(/^.{60}(?:RINEX VERSION \/ TYPE|CRINEX VERS)|^ +\d\.\d+ .*RINEX VERS/),
  },
  {
    title: 'a file of antenna calibrations (ANTEX)',
    remedy: 'For antenna changes use site logs, a Bernese STA file or station.info',
    detect: matching(/^.*ANTEX VERSION/),
  },
  { title: 'a map of the ionosphere (IONEX)', remedy: NO_COORDINATES, detect: matching(/^.*IONEX VERSION/) },
  {
    title: 'troposphere SINEX',
    remedy: 'Use the SINEX file with the coordinates of the same solution',
    detect: matching(/^%=TRO/),
  },
  { title: 'Bias-SINEX', remedy: NO_COORDINATES, detect: matching(/^%=BIA/) },
  {
    title: 'a Bernese covariance file (COV)',
    remedy: 'Let ADDNEQ2 write SINEX, which has coordinates and covariance, or use the CRD file',
    detect: matching(/^ *STATION 1[ \t]+XYZ[ \t]+STATION 2[ \t]+XYZ|^ *RMS OF UNIT WEIGHT:.*# OBS:/m),
  },
  {
    title: 'a GipsyX covariance file (gdcov)',
    remedy: 'Convert it to SINEX, or use the .series files that GipsyX makes of it',
    detect: matching(/^\s*\d+ PARAMETERS[^\n]*\n\s*1 +\S+\.(?:STA|VEL)\.[XYZ]/i),
  },
  {
    title: 'a GIPSY stacov file',
    remedy: 'Convert it to SINEX, or use a table of coordinates',
    detect: matching(/^\s*\d+ PARAMETERS ON \d\d[A-Z]{3}/),
  },
  {
    title: 'a site log in GeodesyML',
    remedy: 'Use the text form of the same log (.log), which the same archives offer',
    detect: matching(/^\s*<[^]*?<(?:\w+:)?GeodesyML\b/),
  },
  {
    title: 'a GAMIT h-file',
    remedy: 'Convert it with htoglb and glbtosnx, and use the SINEX file',
    detect: matching(/^\s*GAMIT H-file/i),
  },
  {
    title: 'a GLOBK output file without a velocity table',
    remedy: 'Use the pos files of tssum or the SINEX file of glbtosnx, or run glorg with the option VSUM',
    detect: ({ file, text }) =>
      /^ *(?:GLOBK|GLORG) Ver.*\n/m.test(text) &&
      /^ *Solution (?:commenced|refers)/m.test(text) &&
      !file.bytes.includes('SUMMARY VELOCITY'),
  },
  {
    title: 'a track of RTKLIB',
    remedy: 'Put the final position of each occupation into a table of coordinates',
    detect: matching(/^% program +: (?:RTK|rnx2rtkp)|^% +(?:GPST|UTC) +(?:latitude|x-ecef)/m),
  },
  {
    title: 'a report of OPUS',
    remedy: 'Put its ITRF coordinates and their epoch into a table of coordinates',
    detect: matching(/^ *NGS OPUS(?:-RS)? SOLUTION REPORT/m),
  },
  {
    title: 'a spreadsheet in OpenDocument format (.ods)',
    remedy: SAVE_AS_XLSX,
    detect: officeWith('opendocument.spreadsheet'),
  },
  { title: 'a binary Excel workbook (.xlsb)', remedy: SAVE_AS_XLSX, detect: officeWith('xl/workbook.bin') },
  {
    title: 'an old Office file such as .xls, or a workbook with a password',
    remedy: `${SAVE_AS_XLSX}, without a password`,
    detect: startingWith('d0cf11e0a1b11ae1'),
  },
  {
    title: 'a document (PDF, Word or OpenDocument text)',
    remedy: 'Copy its table into a spreadsheet, and save that as .xlsx or as CSV',
    detect: (sample) =>
      sample.text.startsWith('%PDF-') || officeWith('word/document')(sample) || officeWith('opendocument.text')(sample),
  },
  {
    title: 'packed by bzip2, xz, zstd, 7-Zip or RAR',
    remedy: 'Unpack it first, or pack it by gzip or zip',
    detect: startingWith('425a683', 'fd377a585a', '28b52ffd', '377abcaf271c', '526172211a07'),
  },
  {
    title: 'a web page, such as a server sends in place of a file that needs a login',
    remedy: 'Download the file itself',
    detect: matching(/^\s*<(?:!doctype html|html)(?![^]*Site Information Form)/i),
  },
  {
    title: 'a pointer of Git LFS',
    remedy: 'Fetch the file itself with "git lfs pull"',
    detect: matching(/^version https:\/\/git-lfs/),
  },
  {
    title: 'a map layer (GeoJSON or KML)',
    remedy: 'Export its table as CSV, with headings',
    detect: matching(/^\s*(?:\{[^]{0,200}"FeatureCollection"|<[^]{0,200}<kml\b)/),
  },
]
