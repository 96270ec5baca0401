/** Text as Windows and spreadsheets save it. */

/** Drops a byte-order mark and turns UTF-16 into UTF-8. All formats start in ASCII, so a zero byte marks UTF-16 too. */
export function withoutWideEncoding(bytes: Buffer): Buffer {
  const [first, second] = bytes
  if (first === 0xef && second === 0xbb && bytes[2] === 0xbf) return bytes.subarray(3)
  const littleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0)
  const bigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0)
  if (!littleEndian && !bigEndian) return bytes
  return Buffer.from(new TextDecoder(littleEndian ? 'utf-16le' : 'utf-16be').decode(bytes))
}

/** Bytes that are common letters in one code page, and signs or rare letters in the other. */
const CENTRAL = /[\x8a\x8c-\x8f\x9a\x9c-\x9f\xa3\xa5\xb3\xb9\xbc\xbe\xfd]/g
const WESTERN = /[\xc0\xc5\xe0\xe3\xe5]|[dmnsv]\xf8(?![a-z\xc0-\xff])|\xe8[gtv]e\b|[aeiou]\xf1[aeiou]/g

/** The reading of bytes that are not UTF-8, and a word of it that the other code page spells differently, if any. */
export function decodeLegacy(bytes: Buffer): { text: string; codePage: string; doubtful: string | undefined } {
  const raw = bytes.toString('latin1')
  const western = (raw.match(WESTERN)?.length ?? 0) > (raw.match(CENTRAL)?.length ?? 0)
  const codePage = western ? 'Windows-1252' : 'Windows-1250'
  const rival = western ? 'Windows-1250' : 'Windows-1252'
  // Without `stream`, some versions of Node.js read Windows-1252 as Latin-1, and lose Š, Ž and the dashes.
  const decoded = (name: string): string => new TextDecoder(name).decode(bytes, { stream: true })
  const text = decoded(codePage)
  const other = decoded(rival)
  if (text === other) return { text, codePage, doubtful: undefined }
  let at = 0
  while (text[at] === other[at]) at++
  const [before] = /\p{L}*$/u.exec(text.slice(Math.max(0, at - 20), at))!
  return { text, codePage, doubtful: before + /^[^]\p{L}*/u.exec(text.slice(at, at + 20))![0] }
}
