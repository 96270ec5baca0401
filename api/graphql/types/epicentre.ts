import type { Epicentre } from '../../../solver/internal.js'
import { storedRadiusKm } from '../../catalogue/event-records.js'
import { builder } from '../builder.js'

const SAYS = {
  type: 'Limits an event of the site `*` to the sites around a place.',
  latitude: 'In degrees north.',
  longitude: 'In degrees east.',
  radiusKm: "In km, along the Earth's surface.",
}

export const EpicentreType = builder.objectRef<Epicentre>('Epicentre').implement({
  description: SAYS.type,
  fields: (t) => ({
    latitude: t.exposeFloat('latitude', { description: SAYS.latitude }),
    longitude: t.exposeFloat('longitude', { description: SAYS.longitude }),
    radiusKm: t.float({ description: SAYS.radiusKm, resolve: ({ radiusKm }) => storedRadiusKm(radiusKm) }),
  }),
})

export const EpicentreInput = builder.inputType('EpicentreInput', {
  description: SAYS.type,
  fields: (t) => ({
    latitude: t.float({ required: true, description: SAYS.latitude }),
    longitude: t.float({ required: true, description: SAYS.longitude }),
    radiusKm: t.float({ required: true, description: SAYS.radiusKm }),
  }),
})
