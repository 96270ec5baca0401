import AdmZip from 'adm-zip'
import { Header } from 'tar'

export function zipOf(files: Record<string, string | Buffer>): Buffer {
  const zip = new AdmZip()
  // The name is set afterwards, since adding a file tidies it.
  Object.entries(files).forEach(([name, content], i) => (zip.addFile(`${i}`, Buffer.from(content)).entryName = name))
  return zip.toBuffer()
}

/** `{ link }` stands for a symbolic link. */
export function tarOf(files: Record<string, string | Buffer | { link: string }>): Buffer {
  const parts = Object.entries(files).flatMap(([path, content]) => {
    const isLink = typeof content === 'object' && 'link' in content
    const body = isLink ? Buffer.alloc(0) : Buffer.from(content)
    const header = new Header({
      path,
      size: body.length,
      mode: 0o644,
      ...(isLink ? { type: 'SymbolicLink', linkpath: content.link } : { type: 'File' }),
    })
    header.encode()
    return [header.block!, body, Buffer.alloc((512 - (body.length % 512)) % 512)]
  })
  return Buffer.concat([...parts, Buffer.alloc(1024)])
}

/** Unix compress, with a table that is cleared whenever it is full. */
export function unixCompress(bytes: Buffer, widest = 16): Buffer {
  const bits: number[] = []
  let [table, width, section] = [new Map<number, number>(), 9, 0]
  const put = (code: number) => {
    for (let i = 0; i < width; i++) bits.push((code >> i) & 1)
  }
  const changeWidth = (to: number) => {
    while ((bits.length - section) % (8 * width) !== 0) bits.push(0)
    ;[section, width] = [bits.length, to]
  }
  let prefix = bytes[0]
  for (const byte of bytes.subarray(1)) {
    const known = table.get(256 * prefix + byte)
    if (known === undefined) {
      put(prefix)
      const free = 257 + table.size
      if (free >= 1 << widest) {
        put(256)
        changeWidth(9)
        table = new Map()
      } else {
        if (free >= 1 << width) changeWidth(width + 1)
        table.set(256 * prefix + byte, free)
      }
    }
    prefix = known ?? byte
  }
  put(prefix)
  const packed = Buffer.alloc(Math.ceil(bits.length / 8))
  bits.forEach((bit, i) => (packed[i >> 3] |= bit << (i % 8)))
  return Buffer.concat([Buffer.of(0x1f, 0x9d, 0x80 | widest), packed])
}
