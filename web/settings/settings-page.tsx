'use client'
import { useState, type SyntheticEvent } from 'react'
import type { VariablesOf } from '../client/graphql'
import { request, useQuery } from '../client/request'
import { useAction } from '../ui/action'
import { textOf } from '../ui/forms'
import { Card } from '../ui/layout'
import { Await, Notice } from '../ui/states'
import { useUrlState } from '../ui/url-state'
import { Check, DatumCard, ModelCard, Text, TrustCard } from './settings-cards'
import { SAVE, SETTINGS, type Saved } from './settings-data'

export function SettingsPage() {
  const [params, set] = useUrlState()
  const { run, busy, failure } = useAction()
  const [done, setDone] = useState(false)

  function submit(event: SyntheticEvent<HTMLFormElement>, saved: Saved): void {
    event.preventDefault()
    const form = event.currentTarget
    run(async () => {
      const { saveSettings } = await request(SAVE, variablesOf(form, saved))
      set({ name: saveSettings.name })
      setDone(true)
    })
  }

  return (
    <div className="page">
      <Await query={useQuery(SETTINGS, {})} what="the settings">
        {({ savedSettings, referenceFrames }) => {
          const saved = savedSettings.find(({ name }) => name === params.get('name')) ?? savedSettings[0]!
          return (
            <>
              <div className="page-head">
                <h1>Settings</h1>
                <select
                  aria-label="Saved settings"
                  value={saved.name}
                  onChange={({ target }) => {
                    set({ name: target.value })
                    setDone(false)
                  }}
                >
                  {savedSettings.map(({ name, isDefault }) => (
                    <option key={name} value={name}>
                      {name}
                      {isDefault && ' (in use)'}
                    </option>
                  ))}
                </select>
              </div>
              <form
                key={JSON.stringify(saved)}
                className="cards"
                onSubmit={(event) => submit(event, saved)}
                onChange={() => setDone(false)}
              >
                <DatumCard settings={saved.settings} references={referenceFrames} />
                <ModelCard settings={saved.settings} />
                <TrustCard settings={saved.settings} />
                <Card title="Saving" wide>
                  <Text
                    label="Name"
                    name="name"
                    value={saved.name}
                    hint="A new name keeps the old settings beside these."
                  />
                  <Check name="makeDefault" on label="Put them in use, in place of any others" />
                  <Check
                    name="adjustAfterImport"
                    on={saved.adjustAfterImport}
                    label="Re-adjust by itself when an import ends, once for the whole batch"
                  />
                  {failure}
                  {done && <Notice tone="success">Saved. They apply from the next adjustment on.</Notice>}
                  <div className="buttons">
                    <button className="primary" disabled={busy}>
                      Save
                    </button>
                  </div>
                </Card>
              </form>
            </>
          )
        }}
      </Await>
    </div>
  )
}

/** What the form has no field for stays as it was saved. */
function variablesOf(form: HTMLFormElement, { settings: { overrides, deformation } }: Saved): VariablesOf<typeof SAVE> {
  const text = textOf(form)
  const list = (name: string): string[] | undefined =>
    text(name)
      ?.split(/[\s,;]+/)
      .filter(Boolean)
  const periodsDays = list('periodsDays')?.map(Number) ?? []
  if (periodsDays.some(Number.isNaN) || /\d,\d/.test(text('periodsDays') ?? '')) {
    throw new Error(
      'Give the periods as numbers of days with a decimal point and blanks between them, such as 365.25 182.625.',
    )
  }
  const [horizontal, vertical] = ['horizontal', 'vertical'].map((name) => Number(text(name)?.replace(',', '.') ?? 0))
  if (Number.isNaN(horizontal! + vertical!)) throw new Error('Give the centring errors as numbers of millimetres.')
  const on = (name: string): boolean => text(name) !== null
  const method = text('method') as Saved['settings']['datum']['method']
  return {
    name: text('name'),
    makeDefault: on('makeDefault'),
    adjustAfterImport: on('adjustAfterImport'),
    settings: {
      referenceEpoch: text('referenceEpoch'),
      frame: text('frame'),
      sites: list('sites'),
      excludeSites: list('excludeSites'),
      seasonal: { periodsDays, inCampaigns: on('inCampaigns'), correctEpochSites: on('correctEpochSites') },
      screening: on('screening'),
      varianceComponents: on('varianceComponents'),
      noise: on('coloured') ? 'COLOURED' : 'WHITE',
      detectJumps: on('detectJumps'),
      centringErrorMm: { horizontal, vertical },
      overrides,
      deformation,
      datum: { method, reference: text('reference'), parameters: text('parameters'), sites: list('datumSites') },
    },
  }
}
