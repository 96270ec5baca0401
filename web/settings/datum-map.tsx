/** Chooses datum sites from those that the reference and the data share. It edits the same list as the text field. */
import { useMemo } from 'react'
import { graphql, type ResultOf } from '../client/graphql'
import { useQuery } from '../client/request'
import { MapView } from '../map/map-view'
import type { MapSite } from '../../drawing/map/scene'
import { useMap } from '../map/use-map'
import { count } from '../ui/format'
import { Card } from '../ui/layout'
import { Await, Notice } from '../ui/states'
import { wordsIn } from './controls'

const SHARED_SITES = graphql(`
  query SharedSites {
    referenceFrames {
      id
      sharedSites {
        code
        latitude
        longitude
        kind
        simulated
      }
    }
  }
`)

type Site = ResultOf<typeof SHARED_SITES>['referenceFrames'][number]['sharedSites'][number]

interface Props {
  /** The text of the field "Datum sites". */
  draft: string
  onChange: (draft: string) => void
}

/** The map shows places only, and leaves the address alone. */
const MAP_PARAMS = new URLSearchParams({ off: 'arrows,ellipses,vertical' })
const ignore = (): void => undefined

export function DatumMapCard({ referenceId, ...props }: Props & { referenceId: string }) {
  return (
    <Card title="Sites that the reference and the data share" wide>
      <Await query={useQuery(SHARED_SITES, {})} what="the sites">
        {({ referenceFrames }) => {
          const shared = referenceFrames.find(({ id }) => id === referenceId)?.sharedSites ?? []
          return shared.length > 0 ? (
            <DatumMap key={referenceId} shared={shared} {...props} />
          ) : (
            <Notice tone="warning">No solution in use holds a site of this reference.</Notice>
          )
        }}
      </Await>
    </Card>
  )
}

function DatumMap({ shared, draft, onChange }: Props & { shared: Site[] }) {
  const chosen = useMemo(() => wordsIn(draft.toUpperCase()), [draft])
  const sites = useMemo(
    () => shared.map((site): MapSite => ({ ...site, isDatum: chosen.includes(site.code), vector: null })),
    [shared, chosen],
  )
  const chosenCount = sites.filter(({ isDatum }) => isDatum).length
  const caption =
    chosen.length === 0
      ? `None is chosen, so the adjustment may take all ${shared.length}`
      : `${chosenCount} of ${count(shared.length, 'site')} chosen`
  const simulated = shared.some((site) => site.simulated)
  const map = useMap({ all: sites, sites, title: 'Datum sites', caption, simulated }, MAP_PARAMS, ignore)

  function toggle(code: string): void {
    const codes = chosen.includes(code) ? chosen.filter((other) => other !== code) : [...chosen, code]
    onChange(codes.join(' '))
  }

  return (
    <>
      <p className="hint">Click a site on the map, or tick it, to put it into the datum or take it out. {caption}.</p>
      <div className="datum-choice">
        <MapView
          map={map}
          onClick={({ site }) => {
            if (site) toggle(site.code)
            return site !== null
          }}
        />
        <div className="datum-codes" role="group" aria-label="Sites to choose from">
          {sites.map(({ code, isDatum }) => (
            <label
              key={code}
              className="check"
              onMouseEnter={() => map.setPointedAt(code)}
              onMouseLeave={() => map.setPointedAt(null)}
            >
              <input type="checkbox" checked={isDatum} onChange={() => toggle(code)} /> {code}
            </label>
          ))}
        </div>
      </div>
      <div className="buttons">
        <button type="button" onClick={() => onChange(shared.map(({ code }) => code).join(' '))}>
          Tick all
        </button>
        <button type="button" disabled={chosen.length === 0} onClick={() => onChange('')}>
          Tick none
        </button>
      </div>
    </>
  )
}
