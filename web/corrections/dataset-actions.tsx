/** Buttons for the page of a campaign or permanent series. */
import { graphql } from '../client/graphql'
import { request, useQuery } from '../client/request'
import { Await } from '../ui/states'
import { ChangeAllSolutions, DATASET_NAMES } from './change-solutions'
import { FormDialog, type FormText } from './form-dialog'
import { Choice, TextField } from './option-fields'

const RENAME = graphql(`
  mutation RenameDataset($id: ID!, $name: String) {
    updateDataset(id: $id, name: $name) {
      id
    }
  }
`)

const MERGE = graphql(`
  mutation MergeDatasets($id: ID!, $into: ID!) {
    mergeDatasets(id: $id, into: $into) {
      id
    }
  }
`)

interface Dataset {
  id: string
  name: string
  kind: 'CAMPAIGN' | 'PERMANENT'
}

/** `onGone` is told where the solutions went, or null if they went to several places. */
export function DatasetActions({ dataset, onGone }: { dataset: Dataset; onGone: (id: string | null) => void }) {
  const { id, name } = dataset
  async function merge(text: FormText): Promise<void> {
    const into = text('into')
    if (into === null) throw new Error('Choose one to merge it into.')
    await request(MERGE, { id, into })
    onGone(into)
  }
  return (
    <>
      <FormDialog
        opener="Rename"
        title={`Rename ${name}`}
        confirm="Rename"
        onSubmit={(text) => request(RENAME, { id, name: text('name') ?? '' })}
      >
        <TextField label="Name" name="name" value={name} required />
      </FormDialog>
      <ChangeAllSolutions id={id} name={name} onGone={onGone} />
      <FormDialog opener="Merge" title={`Merge ${name} into another`} confirm="Merge" onSubmit={merge}>
        <MergeFields {...dataset} />
      </FormDialog>
    </>
  )
}

function MergeFields({ id, kind }: Dataset) {
  return (
    <Await query={useQuery(DATASET_NAMES, {})} what="the others">
      {({ campaigns, permanentSeries }) => {
        const others = (kind === 'CAMPAIGN' ? campaigns : permanentSeries).filter((other) => other.id !== id)
        return (
          <>
            <Choice
              label="Merge into"
              name="into"
              unset={others.length === 0 ? 'There is no other of its kind' : 'Choose one'}
              choices={Object.fromEntries(others.map((other) => [other.id, other.name]))}
            />
            <p className="hint">
              The solutions of both then share one variance factor. The merge can be undone under Campaigns.
            </p>
          </>
        )
      }}
    </Await>
  )
}
