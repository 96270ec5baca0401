/** What it takes to repeat the adjustment: its files, its settings and the program's version. */
import { compareText } from '../../geodesy/site-code.js'
import { FILE_ROLES, type HashedFile } from '../../project/hashed-files.js'
import { sha256Of } from '../../support/file-system.js'
import { folded, html, type Content } from './markup.js'
import { counted } from './numbers.js'
import type { Report, Section } from './report-data.js'
import { table } from './table.js'

/** More files of one role than this get one row for all. */
const MOST_LISTED = 40

/** It depends neither on the files' names nor on their order. */
const hashOfHashes = (files: readonly HashedFile[]): string =>
  sha256Of(
    files
      .map(({ sha256 }) => `${sha256}\n`)
      .sort()
      .join(''),
  )

function oneRowFor(files: HashedFile[]): HashedFile {
  const name = `${counted(files.length, 'file')} together, ${files[0]!.name} to ${files.at(-1)!.name}`
  return { role: files[0]!.role, name, sha256: hashOfHashes(files) }
}

function fileTable(report: Report): Content {
  const byName = report.source.files.toSorted((a, b) => compareText(a.name, b.name))
  const byRole = FILE_ROLES.map((role) => byName.filter((file) => file.role === role))
  const long = byRole.filter(({ length }) => length > MOST_LISTED)
  const lines = (files: HashedFile[]): string => files.map(({ sha256, name }) => `${sha256}  ${name}`).join('\n')
  return [
    table<HashedFile>(report, {
      id: 'files',
      title: 'Files',
      note: [
        'Each hash is that of the file as it was given, packed or not. ',
        long.length > 0 &&
          html`That of many files together is the hash of their sorted hashes, as from
            <code>sha256sum FILES | cut -c1-64 | LC_ALL=C sort | sha256sum</code>.`,
      ],
      columns: [
        { heading: 'File', style: 'text', cellOf: ({ name }) => name },
        { heading: 'Role', style: 'word', cellOf: ({ role }) => role },
        { heading: 'SHA-256', style: 'word', cellOf: ({ sha256 }) => html`<code>${sha256}</code>` },
      ],
      rows: byRole.flatMap((files) => (long.includes(files) ? oneRowFor(files) : files)),
    }),
    long.map((files) =>
      folded(`The hashes of all ${counted(files.length, `${files[0]!.role} file`)}`, html`<pre>${lines(files)}</pre>`),
    ),
  ]
}

export function inputsSection(report: Report): Section {
  const { versions, files, events } = report.source
  const settings = Object.entries<unknown>(report.result.settings).sort(([a], [b]) => compareText(a, b))
  const lines = settings.flatMap(([key, value]) => (value === undefined ? [] : `${key}: ${JSON.stringify(value)}`))
  return {
    title: 'Inputs and version',
    content: html`<p>
        The adjustment was computed by epochframe ${versions.adjustment}.
        ${versions.report !== versions.adjustment && `This report was written by epochframe ${versions.report}.`}
        ${
          events.length > 0 &&
          !files.some(({ role }) => role === 'events') &&
          'The declared events came from the catalogue, and so have no file here.'
        }
      </p>
      ${fileTable(report)} ${folded('The settings, with their defaults', html`<pre>${lines.join('\n')}</pre>`)}`,
  }
}
