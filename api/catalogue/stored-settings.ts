import { settingsSchema, validate, type FullSettings } from '../../solver/internal.js'

/** Settings as a row holds them. One that an earlier release wrote lacks the newer keys, which get their defaults here. */
export const parseStoredSettings = (stored: unknown): FullSettings => validate(settingsSchema, stored)
