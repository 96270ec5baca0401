/** Legends and captions are made of blocks, which flow like words. */
import type { Palette } from './palette'
import type { Pen, TextStyle } from './pen'
import { textWidth, wrap } from './text'

export interface Block {
  width: number
  height: number
  /** From its top left corner. */
  draw(pen: Pen, x: number, y: number): void
}

export const KEY_FONT = { size: 11 }
const KEY_HEIGHT = 17
const LINE_SPACING = 1.3
const GAP = 12
const SYMBOL_GAP = 5

/** It takes the whole width, and so lines of its own. */
export function paragraph(text: string, style: TextStyle, width: number): Block {
  const lines = wrap(text, style, width)
  const spacing = LINE_SPACING * style.size
  const indent = style.align === 'end' ? width : 0
  return {
    width,
    height: lines.length * spacing,
    draw: (pen, x, y) => lines.forEach((line, i) => pen.text(line, x + indent, y + (i + 0.5) * spacing, style)),
  }
}

/** A symbol and what it means. The symbol is drawn from the middle of its left edge. */
export function keyEntry(
  text: string,
  { ink }: Palette,
  symbolWidth: number,
  drawSymbol: (pen: Pen, x: number, y: number) => void,
): Block {
  return {
    width: symbolWidth + SYMBOL_GAP + textWidth(text, KEY_FONT),
    height: KEY_HEIGHT,
    draw(pen, x, y) {
      drawSymbol(pen, x, y + KEY_HEIGHT / 2)
      pen.text(text, x + symbolWidth + SYMBOL_GAP, y + KEY_HEIGHT / 2, { ...KEY_FONT, fill: ink })
    },
  }
}

/** Sets blocks side by side, and begins a new row where the width is used up. */
export function flow(blocks: Block[], width: number): Block {
  const rows: { height: number; blocks: { block: Block; left: number }[] }[] = []
  let left = Infinity
  let used = 0
  for (const block of blocks) {
    if (left + block.width > width) {
      rows.push({ height: 0, blocks: [] })
      left = 0
    }
    const row = rows.at(-1)!
    row.blocks.push({ block, left })
    row.height = Math.max(row.height, block.height)
    used = Math.max(used, left + block.width)
    left += block.width + GAP
  }
  return {
    width: used,
    height: rows.reduce((sum, row) => sum + row.height, 0),
    draw(pen, x, y) {
      let top = y
      for (const row of rows) {
        for (const { block, left } of row.blocks) block.draw(pen, x + left, top + (row.height - block.height) / 2)
        top += row.height
      }
    },
  }
}

export const titleOf = (text: string, { ink }: Palette, width: number): Block =>
  paragraph(text, { size: 12.5, bold: true, fill: ink }, width)

export const remark = (text: string, { muted }: Palette, width: number): Block =>
  paragraph(text, { ...KEY_FONT, fill: muted }, width)

export const simulatedStamp = ({ epoch }: Palette, width: number): Block =>
  paragraph('SIMULATED DATA', { ...KEY_FONT, bold: true, fill: epoch }, width)
