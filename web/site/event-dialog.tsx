import { graphql } from '../client/graphql'
import { useQuery } from '../client/request'
import { useAction } from '../ui/action'
import { moment } from '../ui/format'
import { EventForm, type Draft } from './event-form'
import { describeWord, giveVerdict, isAbout, pointsOf, type Point, type PointName, type Verdict } from './points'
import type { Site } from './site-data'

const SOLUTION = graphql(`
  query SolutionName($id: ID!) {
    solution(id: $id) {
      name
    }
  }
`)

/** With the point that was clicked, if it comes from a click. */
export type PlotDraft = Draft & { point?: Point }

interface Props {
  site: Site
  draft: PlotDraft
  onClose: () => void
  onSaved?: (id: string) => void
}

/** The form of an event, above the buttons that keep or reject the point where it would begin. */
export function EventDialog({ site, draft, onClose, onSaved }: Props) {
  return (
    <EventForm site={site.code} draft={draft} onClose={onClose} onSaved={onSaved}>
      {draft.point && <PointVerdict site={site} point={draft.point} onDone={onClose} />}
    </EventForm>
  )
}

function PointVerdict({ site, point, onDone }: { site: Site; point: Point; onDone: () => void }) {
  const { run, busy, failure } = useAction()
  const name = useQuery(SOLUTION, { id: point.solutionId }).data?.solution?.name
  const words = site.estimate?.overrideOutcomes.filter((word) => isAbout(word, point)) ?? []
  const word = words.find(({ solutionId }) => solutionId !== null) ?? words[0]
  const give = (points: PointName, verdict: Verdict | null): void =>
    run(() => giveVerdict(site.code, points, verdict).then(onDone))
  return (
    <div className="picked-point">
      <p>
        The {point.fromCampaign ? 'campaign' : 'permanent'} point of {moment(point.epoch)}
        {name && ` in ${name}`} is {word ? describeWord(word) : point.rejected ? 'rejected' : 'in use'}.
      </p>
      <div className="buttons">
        {word?.override.verdict !== 'KEEP' && (
          <button disabled={busy} onClick={() => give(point, 'KEEP')}>
            Keep this point
          </button>
        )}
        {word?.override.verdict !== 'REJECT' && (
          <button disabled={busy} onClick={() => give(point, 'REJECT')}>
            Reject this point
          </button>
        )}
        {word && (
          <button disabled={busy} onClick={() => give(pointsOf(word), null)}>
            Undo your word
          </button>
        )}
      </div>
      {failure}
    </div>
  )
}
