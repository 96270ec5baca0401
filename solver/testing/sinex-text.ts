/** SINEX in forms that the product reads but does not write. */
const number = (value: number) =>
  value
    .toExponential(14)
    .replace(/e([+-])(\d)$/, 'e$10$2')
    .toUpperCase()
    .padStart(21)
const index = (i: number) => ` ${String(i + 1).padStart(5)}`

export const block = (label: string, lines: string[]) =>
  `+${label}\n${lines.map((line) => `${line}\n`).join('')}-${label}\n`

/** Each row is a type and a site. */
export const parameterBlock = (label: string, rows: string[][], values: number[], sigmas = values.map(() => 0.001)) =>
  block(
    `SOLUTION/${label}`,
    rows.map(
      ([type, site], i) =>
        `${index(i)} ${type.padEnd(6)} ${site}  A    1 04:183:43200 m    2 ${number(values[i])} ${sigmas[i].toExponential(5)}`,
    ),
  )

export function matrixBlock(label: string, matrix: number[][]) {
  const lines: string[] = []
  matrix.forEach((row, i) => {
    const [from, to] = label.includes(' U') ? [i, row.length] : [0, i + 1]
    for (let j = from; j < to; j += 3) {
      const values = row.slice(j, Math.min(j + 3, to))
      if (values.some((value) => value !== 0)) lines.push(`${index(i)}${index(j)} ${values.map(number).join(' ')}`)
    }
  })
  return block(`SOLUTION/${label}`, lines)
}

export function sinexText(sites: string[], ...blocks: string[]) {
  const ids = block(
    'SITE/ID',
    sites.map((site, i) => ` ${site}  A 1000${i}M001 P Somewhere               17 29 15.8  -0 12 30.0   942.1`),
  )
  const epochs = block(
    'SOLUTION/EPOCHS',
    sites.map((site) => ` ${site}  A    1 P 04:183:00000 04:183:86370 04:183:43185`),
  )
  return `%=SNX 2.02 TST 04:190:00000 TST 04:183:00000 04:183:86370 P 00099 2 S\n${ids}${epochs}${blocks.join('')}%ENDSNX\n`
}
