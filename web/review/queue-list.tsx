import { useEffect, useRef } from 'react'
import { day, fixed } from '../ui/format'
import { nameOf, reasonOf, significanceOf, sitesOf, type Entry } from './queue-entries'
import type { Item } from './review-data'

interface Props {
  entries: Entry[]
  chosen: Entry | undefined
  /** By the ids of their events. */
  ticked: ReadonlySet<string>
  onChoose: (entry: Entry) => void
  onTick: (items: Item[], ticked: boolean) => void
}

export function QueueList({ entries, chosen, ticked, onChoose, onTick }: Props) {
  const list = useRef<HTMLDivElement>(null)
  const chosenId = chosen?.items[0].id
  useEffect(() => keepInView(list.current!), [chosenId])
  const all = entries.flatMap(({ items }) => items)
  const tick = (label: string, items: Item[]) => (
    <input
      type="checkbox"
      aria-label={label}
      checked={items.every(({ id }) => ticked.has(id))}
      onChange={({ target }) => onTick(items, target.checked)}
    />
  )
  return (
    <div ref={list} className="scroll queue-list" tabIndex={0} role="region" aria-label="Events to review">
      <table>
        <thead>
          <tr>
            <th scope="col">{tick('Tick all', all)}</th>
            <th scope="col">Event</th>
            <th scope="col" className="number">
              Test (σ)
            </th>
            <th scope="col" className="number" title="What it does to the velocity: horizontally, and vertically">
              Across, up (mm/yr)
            </th>
          </tr>
        </thead>
        <tbody>
          {entries.map((entry) => {
            const [item] = entry.items
            const effect = item.velocityEffect
            return (
              <tr key={item.id} className={entry === chosen ? 'selected' : undefined}>
                <td>{tick(`Tick ${nameOf(entry)}`, entry.items)}</td>
                <th scope="row">
                  <button
                    aria-label={`Plot ${nameOf(entry)}`}
                    aria-pressed={entry === chosen}
                    onClick={() => onChoose(entry)}
                  >
                    <b>{sitesOf(entry)}</b> {day(item.epoch ?? item.end)}
                    <small>{reasonOf(entry)}</small>
                  </button>
                </th>
                <td className="number">{fixed(significanceOf(item), 1)}</td>
                <td className="number">
                  {effect ? `${fixed(Math.hypot(effect.east, effect.north))}, ${fixed(Math.abs(effect.up))}` : '–'}
                </td>
              </tr>
            )
          })}
        </tbody>
      </table>
    </div>
  )
}

/** Scrolls the list alone, where `scrollIntoView` would move the page too. */
function keepInView(list: HTMLElement): void {
  const row = list.querySelector('tr.selected')?.getBoundingClientRect()
  if (!row) return
  const { top, bottom } = list.getBoundingClientRect()
  const below = top + list.querySelector('thead')!.offsetHeight
  list.scrollTop += Math.min(0, row.top - below) + Math.max(0, row.bottom - bottom)
}
