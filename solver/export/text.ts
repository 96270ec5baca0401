/** What the writers of fixed columns share. */
import { InputError } from '../support/errors.js'
import { listOf, quoted } from '../support/wording.js'

/** A code that is cut or respelt could pass for another site's. */
export function checkCodes(sites: readonly { code: string }[], width: number, format: string): void {
  const unfit = sites.map(({ code }) => code).filter((code) => code.length > width || !/^[A-Z\d_.][\w.-]*$/.test(code))
  if (unfit.length === 0) return
  throw new InputError({
    cause: `${format} takes codes of up to ${width} letters and digits, which ${listOf(unfit.map(quoted))} is not`,
    remedy: 'Give the site another code with "rename", leave it out, or write CSV',
  })
}

/** Each number in its width, and with a blank before it even where it is wider. */
export const columns = (values: readonly number[], width: number, decimals: number): string =>
  values.map((value) => ` ${value.toFixed(decimals).padStart(width - 1)}`).join('')

/** One line that names these sites, or none without any. */
export function remarkOn(sites: readonly { code: string }[], remark: string): string[] {
  const codes = sites.map(({ code }) => code)
  return codes.length > 0 ? [`${remark}: ${listOf(codes, Infinity)}`] : []
}
