import { Fragment } from 'react'
import { Card } from '../ui/layout'
import { draftOf, type Edits } from './edits'
import { CARDS, SETTING_LIST } from './setting-list'
import type { Data, Settings } from './settings-data'

interface Props {
  saved: Settings
  edits: Edits
  onEdit: (key: string, draft: unknown) => void
  references: Data['referenceFrames']
}

export function SettingsCards({ saved, edits, onEdit, references }: Props) {
  return Object.entries(CARDS).map(([card, title]) => {
    const controls = SETTING_LIST.filter((setting) => setting.card === card).map((setting) => (
      <Fragment key={setting.key}>
        {setting.control.render({
          label: setting.label,
          hint: setting.hint ?? '',
          draft: draftOf(saved, edits, setting),
          onChange: (draft) => onEdit(setting.key, draft),
          references,
        })}
      </Fragment>
    ))
    const wide = card === 'weights'
    return (
      <Card key={card} title={title} wide={wide}>
        {wide ? <div className="form-grid roomy">{controls}</div> : controls}
      </Card>
    )
  })
}
