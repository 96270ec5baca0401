import { Command } from 'commander'
import { countOf, inspect, listOf, readBytes, type Inspection } from '../../solver/internal.js'
import { print } from './terminal.js'

export const inspectCommand = (): Command =>
  new Command('inspect')
    .description('say what a file holds, and what is wrong with it')
    .argument('<file>')
    .option('--json', 'print JSON', false)
    .action((file: string, { json }: { json: boolean }) => {
      const inspection = inspect(file, readBytes(file))
      print(`${json ? JSON.stringify(inspection, null, 2) : describe(inspection)}\n`)
    })

function describe({
  format,
  content,
  sites,
  records,
  firstEpoch,
  lastEpoch,
  frame,
  equipment,
  proposals,
  coordinateSigma,
  simulated,
  warnings,
}: Inspection): string {
  return [
    `Format   ${format} (${content}${simulated ? ', simulated' : ''})`,
    `Sites    ${sites.length}: ${listOf(sites, 20)}`,
    `Records  ${records}${firstEpoch ? `, from ${firstEpoch} to ${lastEpoch}` : ''}`,
    ...(frame === undefined ? [] : [`Frame    ${frame}`]),
    ...(equipment ? [`Lists    ${equipment} receivers and antennas`] : []),
    ...(proposals ? [`Proposes ${countOf(proposals, 'more event')}`] : []),
    ...(coordinateSigma === undefined
      ? []
      : [`Sigma    ${(1000 * coordinateSigma).toFixed(1)} mm (RMS over the coordinates)`]),
    ...warnings.map((warning) => `Warning: ${warning}.`),
  ].join('\n')
}
