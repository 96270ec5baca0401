import { vectorAt } from '../../../solver/internal.js'
import { createEquipment, deleteEquipment, updateEquipment, type EquipmentChanges } from '../../catalogue/equipment.js'
import { builder, enumOf, given, ifFinite, requiredId } from '../builder.js'
import { EquipmentRef } from '../refs.js'
import { LocalMm, MM } from './quantities.js'

const EquipmentKind = enumOf('EquipmentKind', 'What a piece of equipment is.', {
  RECEIVER: 'A receiver.',
  ANTENNA: 'An antenna with its radome and mount.',
})

const SAYS = {
  kind: 'What it is.',
  model: 'Its type, as the IGS names it.',
  serialNumber: 'Its serial number.',
  firmware: 'Of a receiver.',
  radome: 'Of an antenna.',
  eccentricity: "From the marker to the antenna's reference point.",
  azimuth: 'Of an antenna, in degrees clockwise from north.',
  installedAt: 'When it was put up.',
  removedAt: 'When it was taken down; null while it is in use.',
}

EquipmentRef.implement({
  description: "One entry of a site's equipment history. It does not enter the model; an event does.",
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    kind: t.expose('kind', { type: EquipmentKind, description: SAYS.kind }),
    model: t.exposeString('model', { description: SAYS.model }),
    serialNumber: t.exposeString('serialNumber', { nullable: true, description: SAYS.serialNumber }),
    firmware: t.exposeString('firmware', { nullable: true, description: SAYS.firmware }),
    radome: t.exposeString('radome', { nullable: true, description: SAYS.radome }),
    eccentricity: t.field({
      type: LocalMm,
      nullable: true,
      description: SAYS.eccentricity,
      resolve: ({ eccentricity }) => (eccentricity.length > 0 ? vectorAt(eccentricity, 0) : null),
    }),
    azimuth: t.float({ nullable: true, description: SAYS.azimuth, resolve: ({ azimuth }) => ifFinite(azimuth) }),
    installedAt: t.expose('installedAt', { type: 'DateTime', description: SAYS.installedAt }),
    removedAt: t.expose('removedAt', { type: 'DateTime', nullable: true, description: SAYS.removedAt }),
    source: t.exposeString('source', { description: 'Where the entry comes from; "user" if it was typed in.' }),
  }),
})

const LocalMmInput = builder.inputType('LocalMmInput', {
  description: 'A length in local components.',
  fields: (t) => {
    const component = t.float({ required: true, description: 'In mm.' })
    return { east: component, north: component, up: component }
  },
})

const EquipmentInput = builder.inputType('EquipmentInput', {
  description: 'A new entry needs kind, model and installedAt. In an edit, what is left out stays and null clears.',
  fields: (t) => ({
    kind: t.field({ type: EquipmentKind, description: SAYS.kind }),
    model: t.string({ description: SAYS.model }),
    serialNumber: t.string({ description: SAYS.serialNumber }),
    firmware: t.string({ description: SAYS.firmware }),
    radome: t.string({ description: SAYS.radome }),
    eccentricity: t.field({ type: LocalMmInput, description: SAYS.eccentricity }),
    azimuth: t.float({ description: SAYS.azimuth }),
    installedAt: t.field({ type: 'DateTime', description: SAYS.installedAt }),
    removedAt: t.field({ type: 'DateTime', description: SAYS.removedAt }),
  }),
})

const changesOf = ({ eccentricity: e, ...rest }: typeof EquipmentInput.$inferInput): EquipmentChanges =>
  given({ ...rest, eccentricity: e && [e.east / MM, e.north / MM, e.up / MM] })

builder.mutationFields((t) => {
  const id = t.arg.id({ required: true, description: 'Which entry.' })
  const equipment = t.arg({ type: EquipmentInput, required: true, description: 'Its content.' })
  return {
    createEquipment: t.field({
      type: EquipmentRef,
      description: "Adds to a site's equipment history.",
      args: { site: t.arg.string({ required: true, description: "The site's code." }), equipment },
      resolve: (_, args, { catalogue }) => createEquipment(catalogue, args.site, changesOf(args.equipment)),
    }),
    updateEquipment: t.field({
      type: EquipmentRef,
      description: 'Edits an entry of an equipment history.',
      args: { id, equipment },
      resolve: (_, args, { catalogue }) => updateEquipment(catalogue, requiredId(args.id), changesOf(args.equipment)),
    }),
    deleteEquipment: t.id({
      description: 'Deletes an entry of an equipment history, and returns its id.',
      args: { id },
      resolve: async (_, args, { catalogue }) => (await deleteEquipment(catalogue, requiredId(args.id))).id,
    }),
  }
})
