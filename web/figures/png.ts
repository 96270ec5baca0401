/** A PNG is the SVG of a figure in pixels, so the two never differ. */
import { PIXELS_PER_MM, type Figure } from '../../drawing/figure'

const MM_PER_INCH = 25.4
/** The signature and the header chunk. */
const HEADER_BYTES = 33
const TOO_LARGE = 'The browser cannot make a picture this large. Choose a smaller size or fewer dpi, or save an SVG.'

function crc32(bytes: Uint8Array): number {
  let crc = ~0
  for (const byte of bytes) {
    crc ^= byte
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0)
  }
  return ~crc >>> 0
}

/** The chunk pHYs, from which other programs take the size on paper. */
function resolutionChunk(dotsPerInch: number): Uint8Array<ArrayBuffer> {
  const dotsPerMetre = Math.round((1000 * dotsPerInch) / MM_PER_INCH)
  const chunk = new Uint8Array(21)
  const fields = new DataView(chunk.buffer)
  fields.setUint32(0, 9)
  chunk.set(new TextEncoder().encode('pHYs'), 4)
  fields.setUint32(8, dotsPerMetre)
  fields.setUint32(12, dotsPerMetre)
  // The unit is the metre.
  fields.setUint8(16, 1)
  fields.setUint32(17, crc32(chunk.subarray(4, 17)))
  return chunk
}

export async function toPng(svg: Blob, { width, height }: Figure, dotsPerInch: number): Promise<Blob> {
  const image = new Image()
  image.src = URL.createObjectURL(svg)
  await image.decode().finally(() => URL.revokeObjectURL(image.src))
  const canvas = document.createElement('canvas')
  const scale = dotsPerInch / MM_PER_INCH / PIXELS_PER_MM
  canvas.width = Math.round(scale * width)
  canvas.height = Math.round(scale * height)
  const context = canvas.getContext('2d')
  if (!context) throw new Error(TOO_LARGE)
  context.drawImage(image, 0, 0, canvas.width, canvas.height)
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve))
  if (!png) throw new Error(TOO_LARGE)
  const parts = [png.slice(0, HEADER_BYTES), resolutionChunk(dotsPerInch), png.slice(HEADER_BYTES)]
  return new Blob(parts, { type: 'image/png' })
}
