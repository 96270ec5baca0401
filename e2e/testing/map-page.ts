/** Finds things on the map's page. */
import { expect, type Page } from '@playwright/test'
import { parse } from 'csv-parse/sync'
import { saved } from './browser.js'

export const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true })
export const rows = (page: Page, table = 'Sites in view') => page.getByLabel(table).locator('tbody tr')
export const cellsOf = (page: Page, code: string) => rows(page).filter({ hasText: code }).locator('td')
export const recordsOf = async (page: Page, label: string) =>
  parse<any>((await saved(page, label)).bytes, { columns: true, bom: true })
export const isLoaded = (page: Page) => expect(page.getByRole('application')).toHaveAccessibleName(/, at \d{4}/)
