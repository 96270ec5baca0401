/** The frame that a field was published in. That is a fact in the catalogue and no view of it, so a change asks first. */
import { useState } from 'react'
import { graphql } from '../client/graphql'
import { request, useQuery } from '../client/request'
import type { Layer } from '../field/field-data'
import { frameName } from '../field/frame-control'
import { shortName } from '../field/layer-choice'
import { FAMILIES } from '../field/view-params'
import { useAction } from '../ui/action'
import { Dialog } from '../ui/controls'
import { Field } from '../ui/forms'
import { Await, Notice } from '../ui/states'

const FILE_FRAME = graphql(`
  query FileFrame($id: ID!) {
    publishedField(id: $id) {
      fileFrame
    }
  }
`)

const STATE_FRAME = graphql(`
  mutation StateFieldFrame($id: ID!, $frame: String) {
    updateReferenceFrame(id: $id, frame: $frame) {
      id
    }
  }
`)

const FRAMES = [...FAMILIES.ITRF, ...FAMILIES.ETRF, ...FAMILIES.plate].filter((name) => name !== 'ADJUSTMENT')

export function FrameStatement({ layer }: { layer: Layer }) {
  const [asking, setAsking] = useState(false)
  const { frame, knownFrame } = layer
  const change = (
    <button className="link" onClick={() => setAsking(true)}>
      {knownFrame ? 'Correct its frame…' : 'State its frame…'}
    </button>
  )
  return (
    <>
      {knownFrame ? (
        <p className="side-note">
          Published in {frame === knownFrame ? frameName(knownFrame) : `${frame} (${frameName(knownFrame)})`}. {change}
        </p>
      ) : (
        <Notice tone="warning">
          <span>
            Its frame is not known{frame && ` (${frame})`}, so it is shown as it stands and cannot be compared. {change}
          </span>
        </Notice>
      )}
      {asking && <FrameDialog layer={layer} onClose={() => setAsking(false)} />}
    </>
  )
}

function FrameDialog({ layer: { id, name, frame, canBeDatum }, onClose }: { layer: Layer; onClose: () => void }) {
  const { run, busy, failure } = useAction()
  const stated = frame ?? ''
  const [chosen, setChosen] = useState(stated)
  function choices(fileFrame: string | null): Map<string, string> {
    const labels = new Map([
      [fileFrame ?? '', fileFrame ? `${fileFrame}, as the file states` : 'Not stated, as in the file'],
    ])
    for (const one of FRAMES) if (!labels.has(one)) labels.set(one, frameName(one))
    if (!labels.has(stated)) labels.set(stated, frame ?? 'Not stated')
    return labels
  }
  return (
    <Dialog title={`The frame of ${shortName(name)}`} onClose={onClose}>
      <p>
        This corrects what the catalogue knows of the file, for everyone who uses it. To see the field in another frame,
        use the buttons above the map.
      </p>
      {canBeDatum && (
        <Notice tone="warning">
          The file can serve as a datum. Every later adjustment that takes it as its reference will be in the frame that
          you state here.
        </Notice>
      )}
      <Await query={useQuery(FILE_FRAME, { id })} what="the file">
        {({ publishedField }) => (
          <Field label="It was published in">
            {(props) => (
              <select {...props} value={chosen} onChange={({ target }) => setChosen(target.value)}>
                {[...choices(publishedField?.fileFrame ?? null)].map(([value, label]) => (
                  <option key={value} value={value}>
                    {label}
                  </option>
                ))}
              </select>
            )}
          </Field>
        )}
      </Await>
      {failure}
      <div className="buttons">
        <button
          className="primary"
          disabled={busy || chosen === stated}
          onClick={() => run(() => request(STATE_FRAME, { id, frame: chosen || null }).then(onClose))}
        >
          Change the frame
        </button>
        <button onClick={onClose}>Cancel</button>
      </div>
    </Dialog>
  )
}
