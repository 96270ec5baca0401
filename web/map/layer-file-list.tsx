/** Adds, changes and removes the user's own layers. */
import { useRef } from 'react'
import { cornersOf, hasNames } from '../../drawing/map/user-layers'
import { useAttempt } from '../ui/action'
import { addLayerFile, keepLayerFile, removeLayerFile, useLayerFiles, type LayerFile } from './layer-files'
import type { MapController } from './map-controller'

/** One bad file does not keep the others out. */
async function addAll(chosen: File[]): Promise<void> {
  const faults: string[] = []
  for (const file of chosen) await addLayerFile(file).catch((error: unknown) => faults.push((error as Error).message))
  if (faults.length > 0) throw new Error(faults.join(' '))
}

export function LayerFileList({ controller }: { controller: MapController | undefined }) {
  const files = useLayerFiles()
  const input = useRef<HTMLInputElement>(null)
  const { run, busy, failure } = useAttempt()
  const change = (file: LayerFile, changes: Partial<LayerFile>): void =>
    run(() => keepLayerFile({ ...file, ...changes }))
  return (
    <div className="layer-files">
      {files.map((file) => (
        <div key={file.fileName} className="layer-file" role="group" aria-label={file.fileName}>
          <label className="check">
            <input type="checkbox" checked={file.isShown} onChange={() => change(file, { isShown: !file.isShown })} />
            {file.name}
          </label>
          <div className="buttons">
            <input
              type="color"
              aria-label="Colour"
              value={file.colour}
              onChange={({ target }) => change(file, { colour: target.value })}
            />
            {hasNames(file.features) && (
              <label className="check">
                <input
                  type="checkbox"
                  checked={file.showsNames}
                  onChange={() => change(file, { showsNames: !file.showsNames })}
                />
                Names
              </label>
            )}
            <button onClick={() => controller?.fit(cornersOf(file.features), 14)}>Zoom to</button>
            <button onClick={() => run(() => removeLayerFile(file))}>Remove</button>
          </div>
        </div>
      ))}
      <div className="buttons">
        <button disabled={busy} onClick={() => input.current?.click()}>
          Add GeoJSON…
        </button>
      </div>
      <input
        ref={input}
        type="file"
        accept=".geojson,.json"
        aria-label="GeoJSON files"
        multiple
        hidden
        onChange={({ target }) => {
          const chosen = [...(target.files ?? [])]
          // Otherwise the same file could not be chosen again after it was put right.
          target.value = ''
          run(() => addAll(chosen))
        }}
      />
      <p className="hint">Your own faults, rivers or places. The files stay in this browser.</p>
      {failure}
    </div>
  )
}
