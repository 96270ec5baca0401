/** The English names of countries. */
import { feature } from '@rapideditor/country-coder'

/** By its ISO 3166-1 code. */
export const countryNamed = (code: string): string | null => feature(code)?.properties.nameEn ?? null

/** Null at sea. */
export const countryAt = ({ longitude, latitude }: Record<'longitude' | 'latitude', number>): string | null =>
  feature([longitude, latitude])?.properties.nameEn ?? null
