/** Buttons that add, edit and delete entries of a site's equipment history. */
import { graphql } from '../client/graphql'
import { request } from '../client/request'
import { AXES, day, editable, type Enu } from '../ui/format'
import { FormDialog, type FormText } from './form-dialog'
import { Choice, TextField } from './option-fields'

const CREATE = graphql(`
  mutation CreateEquipment($site: String!, $equipment: EquipmentInput!) {
    createEquipment(site: $site, equipment: $equipment) {
      id
    }
  }
`)

const UPDATE = graphql(`
  mutation UpdateEquipment($id: ID!, $equipment: EquipmentInput!) {
    updateEquipment(id: $id, equipment: $equipment) {
      id
    }
  }
`)

const DELETE = graphql(`
  mutation DeleteEquipment($id: ID!) {
    deleteEquipment(id: $id)
  }
`)

interface Entry {
  id: string
  kind: 'ANTENNA' | 'RECEIVER'
  model: string
  serialNumber: string | null
  firmware: string | null
  radome: string | null
  eccentricity: Enu | null
  installedAt: string
  removedAt: string | null
}

function eccentricityIn(text: FormText): Enu | null {
  if (AXES.every((axis) => text(axis) === null)) return null
  const millimetres = (axis: keyof Enu): number => {
    const value = Number(text(axis)?.replace('−', '-') ?? 0)
    if (!Number.isFinite(value)) throw new Error(`The offset ${axis} is not a number. Write it in mm, such as 83.5.`)
    return value
  }
  return { east: millimetres('east'), north: millimetres('north'), up: millimetres('up') }
}

const equipmentIn = (text: FormText) => ({
  kind: text('kind') as Entry['kind'],
  model: text('model'),
  serialNumber: text('serialNumber'),
  firmware: text('firmware'),
  radome: text('radome'),
  eccentricity: eccentricityIn(text),
  installedAt: text('installedAt'),
  removedAt: text('removedAt'),
})

export const AddEquipment = ({ site }: { site: string }) => (
  <FormDialog
    opener="Add equipment"
    title={`Add equipment at ${site}`}
    confirm="Save"
    onSubmit={async (text) => request(CREATE, { site, equipment: equipmentIn(text) })}
  >
    <Fields />
  </FormDialog>
)

export function EquipmentActions({ entry }: { entry: Entry }) {
  const { id, kind, installedAt } = entry
  const name = `the ${kind.toLowerCase()} of ${day(installedAt)}`
  return (
    <div className="buttons">
      <FormDialog
        opener="Edit"
        title={`Edit ${name}`}
        confirm="Save"
        onSubmit={async (text) => request(UPDATE, { id, equipment: equipmentIn(text) })}
      >
        <Fields entry={entry} />
      </FormDialog>
      <FormDialog opener="Delete" title={`Delete ${name}`} confirm="Delete" onSubmit={() => request(DELETE, { id })}>
        <p>An event for its installation stays until it is dismissed. The deletion can be undone under Campaigns.</p>
      </FormDialog>
    </div>
  )
}

function Fields({ entry }: { entry?: Entry }) {
  return (
    <>
      <div className="form-grid">
        <Choice label="Kind" name="kind" choices={{ ANTENNA: 'Antenna', RECEIVER: 'Receiver' }} value={entry?.kind} />
        <TextField label="Model" name="model" value={entry?.model} required />
        <TextField
          label="Installed (UTC)"
          name="installedAt"
          value={editable(entry?.installedAt)}
          placeholder="2016-05-31"
          required
        />
        <TextField
          label="Removed (UTC)"
          name="removedAt"
          value={editable(entry?.removedAt)}
          placeholder="Still in use"
        />
        <TextField label="Serial number" name="serialNumber" value={entry?.serialNumber} />
        <TextField label="Firmware of a receiver" name="firmware" value={entry?.firmware} />
        <TextField label="Radome of an antenna" name="radome" value={entry?.radome} />
        {AXES.map((axis) => (
          <TextField
            key={axis}
            label={`Antenna offset ${axis}, in mm`}
            name={axis}
            value={entry?.eccentricity && Number(entry.eccentricity[axis].toFixed(4))}
          />
        ))}
      </div>
      <p className="hint">
        The history explains jumps, but does not enter the model. Add an event for a change that moved the site.
      </p>
    </>
  )
}
