import { Fragment, type KeyboardEvent, type ReactNode } from 'react'
import { Card } from '../ui/layout'
import { DatumMapCard } from './datum-map'
import { ADJUST_AFTER_IMPORT, adjustsAfterImport, draftOf, withEdit, type Edits } from './edits'
import { CARD_HINTS, CARDS, SETTING_LIST } from './setting-list'
import type { Data, Saved } from './settings-data'
import { setUnsaved } from './unsaved'

interface Props {
  saved: Saved
  edits: Edits
  references: Data['referenceFrames']
  onSubmit: () => void
  /** The buttons that save. */
  children: ReactNode
}

export function SettingsForm({ saved, edits, references, onSubmit, children }: Props) {
  const edit = (key: string, draft: unknown): void => setUnsaved(saved.name, withEdit(saved, edits, key, draft))
  const textAt = (key: string): string =>
    draftOf(
      saved.settings,
      edits,
      SETTING_LIST.find((setting) => setting.key === key)!,
    ) as string

  const controlsOf = (card: keyof typeof CARDS) =>
    SETTING_LIST.filter((setting) => setting.card === card).map((setting) => (
      <Fragment key={setting.key}>
        {setting.control.render({
          label: setting.label,
          hint: setting.hint ?? '',
          draft: draftOf(saved.settings, edits, setting),
          onChange: (draft) => edit(setting.key, draft),
          references,
        })}
      </Fragment>
    ))

  // In a form element, the map's own buttons would submit it.
  function submitOnEnter({ key, target }: KeyboardEvent): void {
    if (key === 'Enter' && target instanceof HTMLInputElement) onSubmit()
  }

  const referenceId = textAt('datum.reference')
  const { datum, model, ...wideCards } = CARDS
  return (
    <div className="cards" role="form" aria-label="Settings" onKeyDown={submitOnEnter}>
      <Card title={datum}>{controlsOf('datum')}</Card>
      <Card title={model}>{controlsOf('model')}</Card>
      {referenceId && (
        <DatumMapCard
          referenceId={referenceId}
          draft={textAt('datum.sites')}
          onChange={(draft) => edit('datum.sites', draft)}
        />
      )}
      {Object.entries(wideCards).map(([card, title]) => (
        <Card key={card} title={title} wide>
          {card in CARD_HINTS && <p className="hint">{CARD_HINTS[card as keyof typeof CARDS]}</p>}
          <div className={card === 'assumedNoise' ? 'form-grid roomy pairs' : 'form-grid roomy'}>
            {controlsOf(card as keyof typeof CARDS)}
          </div>
        </Card>
      ))}
      <Card title="After an import" wide>
        <label className="check">
          <input
            type="checkbox"
            checked={adjustsAfterImport(saved, edits)}
            onChange={({ target }) => edit(ADJUST_AFTER_IMPORT, target.checked)}
          />{' '}
          Re-adjust by itself when an import ends, once for the whole batch, while these settings are the default
        </label>
      </Card>
      <div className="save-bar">{children}</div>
    </div>
  )
}
