import { useMemo } from 'react'
import useSWRImmutable from 'swr/immutable'
import { graphql, type ResultOf } from '../client/graphql'
import { request } from '../client/request'
import type { PlotContent } from '../../drawing/plots/plot-content'
import { TimePlots } from '../plots/time-plots'
import { Segmented } from '../ui/controls'
import { Card } from '../ui/layout'
import { Await } from '../ui/states'
import { choiceIn, type SetParams } from '../ui/url-state'

const FITS = graphql(`
  query Transformations($id: ID!, $after: String) {
    adjustment(id: $id) {
      fits(first: 1000, after: $after) {
        pageInfo {
          hasNextPage
          endCursor
        }
        nodes {
          epoch
          kind
          helmert
          transformation {
            translation {
              x
              y
              z
            }
            rotation {
              x
              y
              z
            }
            scale
          }
        }
      }
    }
  }
`)

type Fit = NonNullable<ResultOf<typeof FITS>['adjustment']>['fits']['nodes'][number]

async function allFits(id: string, after?: string | null): Promise<Fit[]> {
  const page = (await request(FITS, { id, after })).adjustment?.fits
  if (!page) return []
  return [
    ...page.nodes.filter(({ transformation }) => transformation),
    ...(page.pageInfo.hasNextPage ? await allFits(id, page.pageInfo.endCursor) : []),
  ]
}

const GROUPS = [
  ['T', 'Translation'],
  ['R', 'Rotation'],
  ['S', 'Scale'],
] as const

export function TransformationsCard({ id, params, set }: { id: string; params: URLSearchParams; set: SetParams }) {
  const query = useSWRImmutable<Fit[], Error>(['transformations', id], () => allFits(id))
  const groups = GROUPS.filter(([kind]) => query.data?.some(({ helmert }) => helmert.includes(kind)))
  const group = choiceIn(
    params,
    'parameters',
    groups.map(([kind]) => kind),
  )

  const plots = useMemo(() => {
    const fits = query.data?.filter(({ helmert }) => helmert.includes(group)) ?? []
    const times = fits.map(({ epoch }) => Date.parse(epoch) / 1000)
    const emphasised = fits.map(({ kind }) => kind === 'CAMPAIGN')
    const plot = (
      name: string,
      unit: string,
      valueOf: (parameters: NonNullable<Fit['transformation']>) => number,
    ): PlotContent => ({
      label: `${name} (${unit})`,
      times,
      sets: [{ name, emphasised, values: fits.map(({ transformation }) => valueOf(transformation!)) }],
    })
    if (group === 'S') return [plot('D', 'ppb', ({ scale }) => scale)]
    return (['x', 'y', 'z'] as const).map((axis) =>
      plot(
        group + axis,
        group === 'T' ? 'mm' : 'mas',
        (parameters) => parameters[group === 'T' ? 'translation' : 'rotation'][axis],
      ),
    )
  }, [query.data, group])

  const choice = groups.length > 1 && (
    <Segmented label="Which parameters" value={group} options={groups} onChange={(parameters) => set({ parameters })} />
  )
  return (
    <Card title="Transformation parameters" actions={choice} wide>
      <Await query={query} what="the transformations">
        {(fits) =>
          fits.length === 0 ? (
            <p className="hint">No solution has a transformation.</p>
          ) : (
            <>
              <TimePlots
                plots={plots}
                params={params}
                set={set}
                hint="From the adjustment's frame to each solution's. Drag to zoom."
                figure={{
                  adjustment: id,
                  kind: 'Plots',
                  fileName: `transformations-${id}-${group}`,
                  title: 'Transformation parameters',
                  caption: "From the adjustment's frame to each solution's, about the geocentre.",
                }}
              />
              <ul className="key">
                <li className="point">Permanent solution</li>
                <li className="campaign">Campaign</li>
                <li className="beyond">Off the scale; zoom in to see it</li>
              </ul>
              <p className="hint">
                They are about the geocentre, so in a regional network translations and rotations largely cancel each
                other.
              </p>
            </>
          )
        }
      </Await>
    </Card>
  )
}
