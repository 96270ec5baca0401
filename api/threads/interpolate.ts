/** The work on a continuous field that a thread does. */
import {
  ContinuousField,
  type FieldData,
  type FieldGrid,
  type FieldModel,
  type FieldValue,
  type GridOptions,
  type Place,
} from '../../solver/internal.js'

export interface FittedField {
  data: FieldData
  model: FieldModel
}

export const interpolateGrid = ({ data, model, options }: FittedField & { options: GridOptions }): FieldGrid =>
  new ContinuousField(data, model).grid(options)

export function interpolatePlaces({ data, model, places }: FittedField & { places: Place[] }): FieldValue[] {
  const field = new ContinuousField(data, model)
  return places.map((place) => field.at(place))
}
