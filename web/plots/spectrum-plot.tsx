/** A power spectral density and its model, on logarithmic axes. */
import { multiplesOf } from '../../drawing/numbers'
import './plots.css'

const WIDTH = 340
const HEIGHT = 230
const AREA = { left: 56, right: WIDTH - 10, top: 22, bottom: HEIGHT - 40 }

interface Props {
  title: string
  /** In cycles per year. */
  frequencies: number[]
  /** In mm²·yr. */
  observed: number[]
  model: number[]
}

/** Maps values to pixels, and gives round numbers in their range. */
function logScale(values: number[], start: number, end: number) {
  const logs = values.filter((value) => value > 0).map(Math.log10)
  const low = Math.min(...logs) - 0.15
  const high = Math.max(...logs) + 0.15
  const leadingDigits = high - low < 2 ? [1, 2, 5] : [1]
  const powers = multiplesOf(Math.ceil((high - low) / 6), low - 1, high)
  const round = powers.flatMap((power) => leadingDigits.map((digit) => Number(`${digit}e${power}`)))
  return {
    at: (value: number): number => start + ((end - start) * (Math.log10(value) - low)) / (high - low),
    ticks: round.filter((tick) => Math.log10(tick) >= low && Math.log10(tick) <= high),
  }
}

export function SpectrumPlot({ title, frequencies, observed, model }: Props) {
  const x = logScale(frequencies, AREA.left, AREA.right)
  const y = logScale([...observed, ...model], AREA.bottom, AREA.top)
  return (
    <svg className="spectrum" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={`Spectrum: ${title}`}>
      <text className="title" x={AREA.left} y={14}>
        {title}
      </text>
      {x.ticks.map((tick) => (
        <g key={tick} transform={`translate(${x.at(tick)})`}>
          <line y1={AREA.top} y2={AREA.bottom} />
          <text y={AREA.bottom + 15} textAnchor="middle">
            {tick}
          </text>
        </g>
      ))}
      {y.ticks.map((tick) => (
        <g key={tick} transform={`translate(0 ${y.at(tick)})`}>
          <line x1={AREA.left} x2={AREA.right} />
          <text x={AREA.left - 4} y={4} textAnchor="end">
            {tick < 0.001 ? tick.toExponential().replace('-', '−') : tick}
          </text>
        </g>
      ))}
      <rect x={AREA.left} y={AREA.top} width={AREA.right - AREA.left} height={AREA.bottom - AREA.top} />
      {frequencies.map(
        (frequency, i) => observed[i]! > 0 && <circle key={i} cx={x.at(frequency)} cy={y.at(observed[i]!)} r={2.5} />,
      )}
      <polyline points={frequencies.map((frequency, i) => `${x.at(frequency)},${y.at(model[i]!)}`).join(' ')} />
      <text x={(AREA.left + AREA.right) / 2} y={HEIGHT - 6} textAnchor="middle">
        Cycles per year
      </text>
      <text transform={`translate(11 ${(AREA.top + AREA.bottom) / 2}) rotate(-90)`} textAnchor="middle">
        Power (mm²·yr)
      </text>
    </svg>
  )
}
