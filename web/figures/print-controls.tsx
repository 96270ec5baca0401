import type { ReactNode } from 'react'
import { Field } from '../ui/forms'
import './figures.css'
import { changePrintOptions, RESOLUTIONS, SIZES, usePrintOptions } from './print-options'

const TYPED = 'Typed'

/** `children` are further tick boxes. */
export function PrintControls({ children }: { children?: ReactNode }) {
  const options = usePrintOptions()
  const size = SIZES.find(({ width, height }) => width === options.width && height === options.height)
  function chooseSize(chosen: string): void {
    const { width, height } = SIZES.find(({ name }) => name === chosen) ?? options
    changePrintOptions({ width, height })
  }
  const length = (side: 'width' | 'height', label: string, placeholder?: string) => (
    <Field label={label}>
      {(props) => (
        <input
          {...props}
          inputMode="decimal"
          value={options[side]}
          placeholder={placeholder}
          onChange={({ target }) => changePrintOptions({ [side]: target.value })}
        />
      )}
    </Field>
  )
  return (
    <div className="print-controls">
      <Field label="Figure size">
        {(props) => (
          <select {...props} value={size?.name ?? TYPED} onChange={({ target }) => chooseSize(target.value)}>
            {SIZES.map(({ name }) => (
              <option key={name}>{name}</option>
            ))}
            {!size && <option>{TYPED}</option>}
          </select>
        )}
      </Field>
      {length('width', 'Width, mm')}
      {length('height', 'Height, mm', 'auto')}
      <div className="buttons">
        <select
          aria-label="Resolution of a PNG"
          value={options.dotsPerInch}
          onChange={({ target }) => changePrintOptions({ dotsPerInch: Number(target.value) })}
        >
          {RESOLUTIONS.map((dots) => (
            <option key={dots} value={dots}>
              PNG at {dots} dpi
            </option>
          ))}
        </select>
        <label className="check">
          <input
            type="checkbox"
            checked={options.legend}
            onChange={() => changePrintOptions({ legend: !options.legend })}
          />
          Title and legend
        </label>
        {children}
      </div>
    </div>
  )
}
