/** The width of a text, known without a browser. Pens hold a text to it where the reader has none of these fonts. */

/** These three have the same widths, and journals ask for them. */
export const FONT = 'Helvetica, Arial, "Liberation Sans", sans-serif'

export interface Font {
  size: number
  bold?: boolean
}

/** Each text lists the characters of one width, in thousandths of the font's size. */
const widthsOf = (byWidth: Record<number, string>): Map<string, number> =>
  new Map(
    Object.entries(byWidth).flatMap(([width, characters]) =>
      Array.from(characters, (character) => [character, Number(width)] as const),
    ),
  )

const REGULAR = widthsOf({
  191: "'",
  222: 'ijlł‘’',
  260: '|',
  278: ' !,./:;I[\\]ft·',
  333: '()-`r{}²³“”',
  355: '"',
  389: '*',
  400: '°',
  469: '^',
  500: 'Jcksvxyz',
  556: '#$0123456789?L_abdeghnopquŁ–',
  584: '+<=>~−±×',
  611: 'FTZσøß',
  667: '&ABEKPSVXY',
  722: 'CDHNRUw',
  737: '©',
  778: 'GOQØ',
  833: 'Mm',
  889: '%',
  944: 'W',
  1015: '@',
})

const BOLD = widthsOf({
  278: " ',./I\\ijl|ł‘’·",
  333: '!()-:;[]`ft²³',
  389: '*r{}',
  400: '°',
  500: '"z“”',
  556: '#$0123456789J_aceksvxy–',
  584: '+<=>^~−±×',
  611: '?FLTZbdghnopquŁøß',
  667: 'EPSVXYσ',
  722: '&ABCDHKNRU',
  737: '©',
  778: 'GOQwØ',
  833: 'M',
  889: '%m',
  944: 'W',
  975: '@',
})

/** Han, kana and Hangul begin here, and are square. */
const FIRST_SQUARE_CHARACTER = '\u2e80'
const SQUARE_WIDTH = 1000
const USUAL_WIDTH = 650

/** An accent adds nothing to its letter's width. */
const lettersOf = (text: string): string[] => Array.from(text.normalize('NFD').replace(/\p{M}/gu, ''))

export function textWidth(text: string, { size, bold }: Font): number {
  const widths = bold ? BOLD : REGULAR
  const widthOf = (letter: string): number =>
    widths.get(letter) ?? (letter >= FIRST_SQUARE_CHARACTER ? SQUARE_WIDTH : USUAL_WIDTH)
  return (size * lettersOf(text).reduce((sum, letter) => sum + widthOf(letter), 0)) / 1000
}

/** False where `textWidth` can only estimate. */
export const hasKnownWidth = (text: string): boolean => lettersOf(text).every((letter) => REGULAR.has(letter))

/** Breaks a text into lines at its spaces, and a word that is too long for a line where the line ends. */
export function wrap(text: string, font: Font, width: number): string[] {
  const fits = (line: string): boolean => textWidth(line, font) <= width
  const lines: string[] = []
  let line = ''
  for (const word of text.match(/\S+/g) ?? []) {
    const pieces = fits(word) ? [word] : Array.from(word)
    pieces.forEach((piece, i) => {
      const longer = line !== '' && i === 0 ? `${line} ${piece}` : line + piece
      const breaks = line !== '' && !fits(longer)
      if (breaks) lines.push(line)
      line = breaks ? piece : longer
    })
  }
  return line === '' ? lines : [...lines, line]
}
