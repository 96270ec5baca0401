/** Strain rates. The filters choose the sites that are triangulated, and the search finds triangles by a corner. */
import { useMemo } from 'react'
import { currentOf, useQuery } from '../client/request'
import { within } from '../map/use-map'
import { serverFiles } from '../ui/export-menu'
import { count, fixed } from '../ui/format'
import { Table } from '../ui/layout'
import { useShowMore } from '../ui/show-more'
import { Failure, Loading } from '../ui/states'
import { STRAIN, type Strain } from './deformation-data'
import { isSignificant, strainOverlay } from './strain-overlay'
import type { Tool, ToolContext } from './tool'

export function useStrainTool({ isChosen, field, view, selection: { filtered, found } }: ToolContext): Tool {
  const sites = filtered.length < field.sites.length ? filtered.map(({ code }) => code) : null
  const request = { adjustment: view.adjustment, epoch: view.epoch, sites }
  const query = useQuery(STRAIN, isChosen ? request : null)
  const all = currentOf(query)?.velocityField?.strain
  const triangles = useMemo(() => {
    const codes = new Set(found.map(({ code }) => code))
    return all?.filter((triangle) => triangle.sites.some((code) => codes.has(code)))
  }, [all, found])
  const overlay = useMemo(() => triangles && strainOverlay(triangles, field.sites), [triangles, field.sites])
  return {
    overlay,
    panel: (bounds) => (
      <>
        {query.error && <Failure error={query.error} />}
        {triangles ? (
          <StrainTable triangles={within(bounds, triangles)} />
        ) : (
          !query.error && <Loading what="the strain rates" />
        )}
      </>
    ),
    files(bounds) {
      const shown = within(bounds, triangles ?? []).map((triangle) => triangle.sites.join(' '))
      const files = serverFiles({ strain: 'Strain rates as CSV' }, { ...request, triangles: shown })
      return shown.length > 0 ? [{ note: `${count(shown.length, 'triangle')}.`, files }] : []
    },
  }
}

const strengthOf = ({ greatest, greatestSigma, least, leastSigma }: Strain): number =>
  Math.max(Math.abs(greatest) / greatestSigma, Math.abs(least) / leastSigma)

function StrainTable({ triangles }: { triangles: Strain[] }) {
  const { shown, more } = useShowMore(triangles.toSorted((a, b) => strengthOf(b) - strengthOf(a)))
  return (
    <>
      <p className="side-note" role="status">
        {count(triangles.length, 'triangle')} in view, {triangles.filter(isSignificant).length} beyond 2σ. In
        nanostrain/yr, the most significant first. Extension is positive.
        {more && ` The first ${shown.length} are listed.`}
      </p>
      <Table label="Strain rates in view" headings={['Sites', '#Max', '#Min', '#Az. (°)', '#Dilat.', '#Shear']}>
        {shown.map((strain) => (
          <tr key={strain.sites.join()}>
            <th scope="row">
              {strain.sites[0]}
              <small className="nowrap">{strain.sites.slice(1).join(' ')}</small>
            </th>
            {(['greatest', 'least', 'azimuth', 'dilatation', 'shear'] as const).map((key) => (
              <td key={key} className="number">
                {fixed(strain[key], 1)}
                <small>±{fixed(strain[`${key}Sigma`], 1)}</small>
              </td>
            ))}
          </tr>
        ))}
      </Table>
      {more}
    </>
  )
}
