/** The server words its errors for programs too. These are the app's words for those that speak of GraphQL. */

export interface ServerError {
  message: string
  extensions?: { code?: string }
}

/** `Variable "$event" got invalid value "x" at "event.tauDays"; Float cannot represent...` */
const INVALID_VALUE = /^Variable "\$(\w+)" got invalid value ("(?:[^"\\]|\\.)*"|.*?)(?: at "([^"]+)")?; (.*)$/s
const MISSING_VALUE = /^(?:Variable "\$|Field ")(\w+)" of (?:required|non-null) type/

const REASONS: [RegExp, string][] = [
  [/Int cannot represent non 32-bit/, 'It is too large.'],
  [/Int cannot represent/, 'Give a whole number.'],
  [/Float cannot represent/, 'Give a number.'],
  [/Expected non-nullable/, 'Give a value.'],
  [/does not exist in .* enum/, 'Choose one of those that the page offers.'],
]

const OUT_OF_STEP = 'This page and the server do not understand each other. Reload the page.'

/** `event.tauDays` as "tau days". */
const nameOf = (path: string): string =>
  (/(\w+)(\[\d+\])*$/.exec(path)?.[1] ?? path).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)

export function plainMessage({ message, extensions }: ServerError): string {
  if (extensions?.code === 'UNAUTHENTICATED' || message.includes('Authorization: Bearer')) return 'Sign in to do that.'
  if (extensions?.code === 'TOO_COSTLY') return 'That is more than the server does at once. Choose fewer sites.'
  if (extensions?.code?.startsWith('GRAPHQL_')) return OUT_OF_STEP

  const [, variable, value = '', path, reason = message] = INVALID_VALUE.exec(message) ?? []
  const missing = MISSING_VALUE.exec(reason)?.[1]
  if (missing) return `The ${nameOf(missing)} is missing. Give a value.`
  if (!variable) return message.replace(/, or pass `\w+`/, '').replaceAll('`', '"')

  const own = reason.replace(/^Expected type "\w+"\. /, '')
  const remedy = REASONS.find(([pattern]) => pattern.test(own))?.[1]
  if (!remedy && /\btype "|cannot represent/.test(own)) return OUT_OF_STEP
  const shown = /^(null|[[{])/.test(value) ? '' : ` ${value}`
  return `The ${nameOf(path ?? variable)}${shown} cannot be used. ${remedy ?? own}`
}
