import { AXES, count, fixed } from '../ui/format'
import { Numbers, Table } from '../ui/layout'
import type { Comparison } from './published-data'

export function Agreement({ comparison: { sites, mean, rms, elsewhere } }: { comparison: Comparison }) {
  const withVertical = sites.filter(({ difference }) => difference.hasVertical).length
  return (
    <>
      {mean && rms ? (
        <Table
          label="Adjustment less published field"
          headings={[`${count(sites.length, 'site')} in common`, '#East', '#North', '#Up']}
        >
          {Object.entries({ 'Mean difference': mean, 'RMS difference': rms }).map(([name, rate]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <Numbers values={AXES.map((axis) => fixed(axis === 'up' && withVertical === 0 ? null : rate[axis]))} />
            </tr>
          ))}
        </Table>
      ) : (
        <p>It has no site in common with the adjustment.</p>
      )}
      {withVertical < sites.length && (
        <p>The published field has no vertical at {count(sites.length - withVertical, 'site')} of these.</p>
      )}
      {elsewhere.length > 0 && (
        <p>Not compared, because the code stands for another place there: {elsewhere.join(', ')}.</p>
      )}
    </>
  )
}
