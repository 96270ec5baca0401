import { useEffect, useRef, type ReactNode } from 'react'

const MARGIN_PX = 8
const LEAST_HEIGHT_PX = 240

/** Shifts an open panel sideways into the window, and lets it scroll where the window ends. */
function keepInWindow(panel: HTMLElement): void {
  panel.style.translate = ''
  const { left, right, top } = panel.getBoundingClientRect()
  const overhang = Math.max(0, right + MARGIN_PX - document.documentElement.clientWidth)
  panel.style.translate = `${Math.max(MARGIN_PX - left, -overhang)}px`
  panel.style.maxHeight = `${Math.max(LEAST_HEIGHT_PX, innerHeight - top - MARGIN_PX)}px`
}

/** A button that opens a small panel. Escape or a click elsewhere closes it. */
export function Menu({ label, children }: { label: string; children: ReactNode }) {
  const details = useRef<HTMLDetailsElement>(null)
  const panel = useRef<HTMLDivElement>(null)
  useEffect(() => {
    const menu = details.current!
    const place = (): void => {
      if (menu.open) keepInWindow(panel.current!)
    }
    const close = (event: Event): void => {
      const leaving = event instanceof KeyboardEvent ? event.key === 'Escape' : !menu.contains(event.target as Node)
      if (leaving) menu.open = false
    }
    const stop = new AbortController()
    for (const type of ['pointerdown', 'keydown']) document.addEventListener(type, close, { signal: stop.signal })
    addEventListener('resize', place, { signal: stop.signal })
    // The event "toggle" can come a frame late, and the panel would flash outside the window.
    const opening = new MutationObserver(place)
    opening.observe(menu, { attributeFilter: ['open'] })
    return () => {
      stop.abort()
      opening.disconnect()
    }
  }, [])
  return (
    <details ref={details} className="menu">
      <summary>{label}</summary>
      <div ref={panel} className="menu-panel">
        {children}
      </div>
    </details>
  )
}
