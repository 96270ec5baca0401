/** The dialog that changes one solution, or all of a campaign or series. Only what the user alters is sent. */
import { graphql, type ResultOf } from '../client/graphql'
import { request, useQuery } from '../client/request'
import { Await } from '../ui/states'
import { FormDialog, type FormText } from './form-dialog'
import {
  Choice,
  CONSTRAINTS,
  helmertIn,
  kindIn,
  KINDS,
  removeConstraintsIn,
  renameIn,
  TextField,
  TRANSFORMATIONS,
} from './option-fields'

export const DATASET_NAMES = graphql(`
  query DatasetNames {
    campaigns {
      id
      name
    }
    permanentSeries {
      id
      name
    }
  }
`)

const OPTIONS = graphql(`
  query SolutionOptions($id: ID!) {
    solution(id: $id) {
      helmert
      removeConstraints
      frame
      rename {
        from
        to
      }
      dataset {
        kind
        name
      }
    }
  }
`)

const UPDATE = graphql(`
  mutation ChangeSolutions(
    $ids: [ID!]
    $dataset: ID
    $kind: DatasetKind
    $datasetName: String
    $helmert: String
    $removeConstraints: Boolean
    $frame: String
    $rename: [RenameInput!]
  ) {
    updateSolutions(
      ids: $ids
      dataset: $dataset
      kind: $kind
      datasetName: $datasetName
      helmert: $helmert
      removeConstraints: $removeConstraints
      frame: $frame
      rename: $rename
    ) {
      dataset {
        id
      }
    }
  }
`)

type Options = NonNullable<ResultOf<typeof OPTIONS>['solution']>

/** Typed as a frame or as new codes, it goes back to what the file says. */
const AS_IN_FILE = 'none'
const HELMERTS: Record<string, string> = { ...TRANSFORMATIONS, default: 'The default' }

async function change(which: { ids: string[] } | { dataset: string }, text: FormText) {
  const isCleared = (name: string): boolean => text(name)?.toLowerCase() === AS_IN_FILE
  return request(UPDATE, {
    ...which,
    kind: kindIn(text),
    datasetName: text('name') ?? undefined,
    helmert: text('helmert') === 'default' ? null : helmertIn(text),
    removeConstraints: removeConstraintsIn(text),
    frame: isCleared('frame') ? null : (text('frame') ?? undefined),
    rename: isCleared('rename') ? [] : renameIn(text),
  })
}

export const ChangeSolution = ({ id, name }: { id: string; name: string }) => (
  <FormDialog opener="Change" title={`Change ${name}`} confirm="Save" onSubmit={(text) => change({ ids: [id] }, text)}>
    <FieldsOfSolution id={id} />
  </FormDialog>
)

export function ChangeAllSolutions({
  id,
  name,
  onGone,
}: {
  id: string
  name: string
  onGone: (id: string | null) => void
}) {
  async function changeAll(text: FormText): Promise<void> {
    const { updateSolutions } = await change({ dataset: id }, text)
    const places = [...new Set(updateSolutions.map(({ dataset }) => dataset.id))]
    if (places.length > 0 && !places.includes(id)) onGone(places.length === 1 ? places[0]! : null)
  }
  return (
    <FormDialog
      opener="Change all solutions"
      title={`Change all solutions of ${name}`}
      confirm="Save"
      onSubmit={changeAll}
    >
      <Fields />
    </FormDialog>
  )
}

function FieldsOfSolution({ id }: { id: string }) {
  return (
    <Await query={useQuery(OPTIONS, { id })} what="its options">
      {({ solution }) => <Fields now={solution ?? undefined} />}
    </Await>
  )
}

function helmertInWords(helmert: string | null): string {
  if (helmert === '') return 'none'
  const key = helmert ?? 'default'
  return HELMERTS[key]?.toLowerCase() ?? key
}

function Fields({ now }: { now?: Options }) {
  const { data } = useQuery(DATASET_NAMES, {})
  const names = [...(data?.campaigns ?? []), ...(data?.permanentSeries ?? [])].map(({ name }) => name)
  const unchanged = (words: string | undefined): string => (now ? `As now: ${words}` : 'As now')
  const codes = now?.rename.map(({ from, to }) => `${from}=${to}`).join(', ')
  return (
    <>
      <div className="form-grid">
        <Choice label="Kind" name="kind" unset={unchanged(now?.dataset.kind.toLowerCase())} choices={KINDS} />
        <TextField
          label="Campaign or series"
          name="name"
          placeholder={unchanged(now?.dataset.name)}
          suggestions={names}
        />
        <Choice
          label="Transformation"
          name="helmert"
          unset={unchanged(now && helmertInWords(now.helmert))}
          choices={HELMERTS}
        />
        <Choice
          label="A priori constraints"
          name="constraints"
          unset={unchanged(now?.removeConstraints ? 'taken out' : 'kept')}
          choices={CONSTRAINTS}
        />
        <TextField
          label="Frame"
          name="frame"
          placeholder={unchanged(now?.frame ?? "the file's")}
          hint={`Such as ITRF2020, or "${AS_IN_FILE}" for what the file says.`}
        />
        <TextField
          label="New site codes"
          name="rename"
          placeholder={unchanged(codes === '' ? "the file's" : codes)}
          hint={`All of them, as OLD=NEW with commas between, or "${AS_IN_FILE}".`}
        />
      </div>
      <p className="hint">
        With another kind and no name, a solution goes where an import of that kind would put it. Past adjustments stay
        as they are, and the change can be undone under Campaigns.
      </p>
    </>
  )
}
