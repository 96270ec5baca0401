/** Simulated solutions with the blocks that processing software writes too, and that take time to read. */
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

const EQUIPMENT = {
  'SITE/RECEIVER': 'SIMULATED            00001 1.0',
  'SITE/ANTENNA': 'SIMULATED       NONE 00001',
  'SITE/ECCENTRICITY': 'UNE   0.0710   0.0000   0.0000',
}
/** A sigma of ten metres. */
const LOOSE = ' 1.00000000000000E+02'

const block = (label: string, lines: string[]): string => `+${label}\n${lines.join('\n')}\n-${label}\n`

function filledIn(text: string): string {
  const linesOf = (label: string): string[] => text.split(`${label}\n`)[1]!.split('\n').slice(0, -1)
  const spans = linesOf('SOLUTION/EPOCHS')
  const estimates = linesOf('SOLUTION/ESTIMATE')
  const blocks = [
    ...Object.entries(EQUIPMENT).map(([label, entry]) =>
      block(
        label,
        spans.map((span) => span.slice(0, 42) + entry),
      ),
    ),
    block('SOLUTION/APRIORI', estimates),
    block(
      'SOLUTION/MATRIX_APRIORI L COVA',
      estimates.map((line) => `${line.slice(0, 6).repeat(2)} ${LOOSE}`),
    ),
  ]
  return text.replace('%ENDSNX', `${blocks.join('')}%ENDSNX`)
}

/** Copies a simulated project unless the copy is there, with equipment and constraints in each solution. Returns its project file. */
export function withFullFiles(project: string, folder: string): string {
  if (!existsSync(folder)) {
    cpSync(dirname(project), folder, { recursive: true })
    for (const name of readdirSync(join(folder, 'permanent'))) {
      const path = join(folder, 'permanent', name)
      writeFileSync(path, filledIn(readFileSync(path, 'utf8')))
    }
  }
  return join(folder, 'project.json')
}
