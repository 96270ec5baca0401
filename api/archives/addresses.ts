/** Where the archives keep their files. These addresses come from the archives' pages and users, and have not been tried. */
import { InputError, suggest } from '../../solver/internal.js'

const NGL = 'https://geodesy.unr.edu'
const EPN_RELEASE = 'https://epncb.oma.be/pub/product/referenceframe/latest'

/** `{site}` and `{week}` are filled in. An address that ends in a slash is a folder, in which the file is looked for. */
export const ADDRESSES = {
  'ngl-stations': `${NGL}/NGLStationPages/DataHoldings.txt`,
  'ngl-txyz2': `${NGL}/gps_timeseries/IGS20/txyz/{site}.txyz2`,
  'ngl-tenv3': `${NGL}/gps_timeseries/IGS20/tenv3/IGS20/{site}.tenv3`,
  'ngl-steps': `${NGL}/NGLStationPages/steps.txt`,
  'ngl-midas': `${NGL}/gps_timeseries/IGS20/midas/midas.IGS.txt`,
  'epn-weekly': 'https://igs.bkg.bund.de/root_ftp/EUREF/products/{week}/',
  'epn-multi-year': `${EPN_RELEASE}/`,
  'epn-discontinuities': `${EPN_RELEASE}/EPN_discontinuities.snx`,
  'epn-site-log': 'https://gnss-metadata.eu/v1/sitelog/exportlog?id={site}',
}

export type AddressName = keyof typeof ADDRESSES

export interface AddressOverrides {
  /** Takes the place of every host. It may have a path. */
  baseUrl?: string
  /** Each is NAME=URL. */
  addresses?: readonly string[]
  /** The option by which those were given, for remedies. */
  addressOption: string
}

const PLACEHOLDER = /\{\w+\}/

function checkedUrl(text: string): URL {
  const url = /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined
  if (url?.username === '' && url.password === '') return url
  throw new InputError({
    cause: url ? 'An address holds a user name or a password' : `${text} is not an address`,
    remedy: 'Write it like https://example.org/folder',
  })
}

function parseOverride(text: string): [AddressName, string] {
  const [, name = text, address = ''] = /^([^=]*)=(.*)$/.exec(text) ?? []
  if (!Object.hasOwn(ADDRESSES, name))
    throw new InputError({ cause: `There is no address named ${name}`, remedy: suggest(name, Object.keys(ADDRESSES)) })
  const usual = ADDRESSES[name as AddressName]
  checkedUrl(address)
  if (PLACEHOLDER.exec(address)?.[0] === PLACEHOLDER.exec(usual)?.[0]) return [name as AddressName, address]
  throw new InputError({
    cause: `The address ${name} differs from the usual one in what is filled in`,
    remedy: `Write it like ${usual}`,
  })
}

export class Addresses {
  private readonly table: Record<AddressName, string>
  private readonly base: URL | undefined
  private readonly addressOption: string

  constructor({ baseUrl, addresses = [], addressOption }: AddressOverrides) {
    this.table = { ...ADDRESSES, ...Object.fromEntries(addresses.map(parseOverride)) }
    this.base = baseUrl === undefined ? undefined : checkedUrl(baseUrl)
    this.addressOption = addressOption
  }

  /** Whether one host stands for all. */
  get hasBase(): boolean {
    return this.base !== undefined
  }

  /** `value` is the site or the week. */
  urlOf(name: AddressName, value = ''): URL {
    const url = new URL(this.table[name].replace(new RegExp(PLACEHOLDER, 'g'), encodeURIComponent(value)))
    if (!this.base) return url
    return new URL(`${this.base.origin}${this.base.pathname.replace(/\/+$/, '')}${url.pathname}${url.search}`)
  }

  remedyFor(name: AddressName): string {
    return `If it has moved, correct its address in ${this.addressOption} '${name}=${this.table[name]}'`
  }
}

/** The folder at an address, whether or not that ends in a slash. */
export const asFolder = (url: URL): URL => new URL(url.pathname.replace(/\/*$/, '/'), url)
