/** What the user can say about the files of an import. */
import {
  Choice,
  CONSTRAINTS,
  helmertIn,
  kindIn,
  KINDS,
  removeConstraintsIn,
  renameIn,
  TextField,
  TRANSFORMATIONS,
} from '../corrections/option-fields'
import { textOf } from '../ui/forms'

const ROLES = {
  SOLUTION: 'Solutions',
  REFERENCE: 'References for the datum',
  FIELD: 'Velocity fields to compare with',
}

export function optionsOf(form: HTMLFormElement) {
  const text = textOf(form)
  return {
    role: text('role') as keyof typeof ROLES | null,
    kind: kindIn(text),
    datasetName: text('name'),
    helmert: helmertIn(text),
    removeConstraints: removeConstraintsIn(text),
    rename: renameIn(text),
    frame: text('frame'),
    positions: positionsIn(text('positions')),
    sigmaMm: sigmasIn(text('sigmas')),
  }
}

const positionsIn = (text: string | null) =>
  text?.split(';').map((entry) => {
    const [site, numbers = ''] = entry.split('=')
    const position = numbers
      .trim()
      .split(/[\s,]+/)
      .map(Number)
    if (!site || position.length !== 3 || position.some(Number.isNaN))
      throw new Error('Write a site as CODE=X Y Z or CODE=latitude longitude height, with semicolons between sites.')
    return { site, position }
  })

function sigmasIn(text: string | null) {
  if (!text) return undefined
  const [, horizontal, vertical] = /^(\d*\.?\d+)[\s,;]+(\d*\.?\d+)$/.exec(text.trim()) ?? []
  if (!horizontal || !vertical)
    throw new Error('Write the sigmas as two numbers in mm, horizontal and vertical, such as 2 6.')
  return { horizontal: Number(horizontal), vertical: Number(vertical) }
}

export const ImportOptions = ({ campaignNames }: { campaignNames: string[] }) => (
  <div className="form-grid import-options">
    <Choice label="Kind of solutions" name="kind" unset="Tell from the files" choices={KINDS} />
    <TextField label="Campaign or series name" name="name" placeholder="By date" suggestions={campaignNames} />
    <Choice label="Transformation" name="helmert" unset="As the last of its kind" choices={TRANSFORMATIONS} />
    <Choice label="A priori constraints" name="constraints" unset="As the last of its kind" choices={CONSTRAINTS} />
    <TextField label="New site codes" name="rename" placeholder="OLD=NEW" />
    <TextField label="Frame of the files" name="frame" placeholder="ITRF2020" />
    <TextField label="Site of a series of offsets" name="positions" placeholder="CODE=lat lon height, or X Y Z" />
    <TextField label="Sigmas of files without any, in mm" name="sigmas" placeholder="Horizontal and vertical: 2 6" />
    <Choice label="What the files are" name="role" unset="Tell from their content" choices={ROLES} />
  </div>
)
