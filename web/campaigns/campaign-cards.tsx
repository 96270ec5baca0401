/** What an adjustment says of one campaign. */
import Link from 'next/link'
import { useState } from 'react'
import { HeightDoubts } from '../occupations/height-doubts'
import { OccupationTable, RepeatabilityButton } from '../occupations/occupation-table'
import { AXES, fixed, moment, words, type Enu } from '../ui/format'
import { Card, Facts, Numbers, Table } from '../ui/layout'
import { Notice } from '../ui/states'
import { siteUrl } from '../ui/url-state'
import type { CampaignFit } from './dataset-data'
import { EffectCard } from './effect-card'
import { ResidualsCard } from './residuals-card'

const FIRST_ROWS = 10

interface Props {
  datasetId: string
  fit: CampaignFit
  adjustment: string
  simulated: boolean
}

export function CampaignCards({ datasetId, fit, adjustment, simulated }: Props) {
  const csv = <RepeatabilityButton options={{ adjustment, campaign: fit.name }} />
  return (
    <>
      <FitCard fit={fit} />
      <ResidualsCard occupations={fit.occupations} adjustment={adjustment} simulated={simulated} />
      <Card title="Repeatability and occupations" actions={csv} wide>
        <p className="hint">Repeatability is the standard deviation of an occupation's days about their mean.</p>
        <OccupationTable
          occupations={fit.occupations}
          heading="Site"
          subjectOf={({ site }) => <Link href={siteUrl(site, adjustment)}>{site}</Link>}
        />
      </Card>
      <RejectedCard outliers={fit.outliers} adjustment={adjustment} />
      <EffectCard datasetId={datasetId} trial={fit.trial} adjustment={adjustment} />
    </>
  )
}

const inMillimetres = (enu: Enu): string => `${AXES.map((axis) => fixed(enu[axis], 1)).join(', ')} mm`

/** Over all occupations of more than one day, each by its degrees of freedom. */
function pooledRepeatability({ occupations }: CampaignFit): string {
  const repeated = occupations.flatMap(({ repeatability, days, rejectedDays }) =>
    repeatability ? { repeatability, freedom: Math.max(1, days - rejectedDays - 1) } : [],
  )
  if (repeated.length === 0) return 'no site has two days'
  const total = (valueOf: (one: (typeof repeated)[number]) => number): number =>
    repeated.reduce((sum, one) => sum + one.freedom * valueOf(one), 0)
  const pooled = (axis: keyof Enu): number =>
    Math.sqrt(total(({ repeatability }) => repeatability[axis] ** 2) / total(() => 1))
  return inMillimetres({ east: pooled('east'), north: pooled('north'), up: pooled('up') })
}

function FitCard({ fit }: { fit: CampaignFit }) {
  const { varianceFactor, wrms, points, rejectedPoints, concerns, occupations } = fit
  return (
    <Card title="Fit" wide>
      <Facts
        facts={{
          'Variance factor': varianceFactor === null ? 'too few data to tell' : fixed(varianceFactor),
          'WRMS (E, N, U)': inMillimetres(wrms),
          'Repeatability (E, N, U)': pooledRepeatability(fit),
          'Rejected points': `${rejectedPoints} of ${points}`,
        }}
      />
      {concerns.length > 0 && (
        <Notice tone="warning">
          <span>
            <strong>Check this campaign.</strong> {concerns.join('. ')}.
          </span>
        </Notice>
      )}
      <HeightDoubts occupations={occupations} />
    </Card>
  )
}

function RejectedCard({ outliers, adjustment }: { outliers: CampaignFit['outliers']; adjustment: string }) {
  const [all, setAll] = useState(false)
  return (
    <Card title="Rejected points" wide>
      <p className="hint">
        {outliers.length === 0 ? 'None is rejected.' : "They have no weight. You can overrule each on its site's page."}
      </p>
      {outliers.length > 0 && (
        <Table
          label="Rejected points"
          headings={['Site', 'Epoch', 'Solution', 'Rejected', '#East (mm)', '#North (mm)', '#Up (mm)', '#Test (σ)']}
        >
          {outliers
            .slice(0, all ? undefined : FIRST_ROWS)
            .map(({ site, epoch, solution, component, residual, test }, i) => (
              <tr key={i}>
                <th scope="row">
                  <Link href={siteUrl(site, adjustment)}>{site}</Link>
                </th>
                <td className="nowrap">{moment(epoch)}</td>
                <td className="nowrap">{solution}</td>
                <td className="nowrap">{component ? `${words(component)} only` : 'whole point'}</td>
                <Numbers
                  values={[...AXES.map((axis) => fixed(residual[axis], 1)), test === null ? 'by hand' : fixed(test, 1)]}
                />
              </tr>
            ))}
        </Table>
      )}
      {!all && outliers.length > FIRST_ROWS && (
        <button className="more" onClick={() => setAll(true)}>
          List all {outliers.length}
        </button>
      )}
    </Card>
  )
}
