'use client'
import { useState, type SyntheticEvent } from 'react'
import { graphql, type ResultOf, type VariablesOf } from '../client/graphql'
import { request, useQuery } from '../client/request'
import { useAction } from '../ui/action'
import { Card, Field, textOf } from '../ui/controls'
import { Await, Notice } from '../ui/states'
import { useUrlState } from '../ui/url-state'

const SETTINGS = graphql(`
  query Settings {
    savedSettings {
      name
      isDefault
      adjustAfterImport
      settings {
        referenceEpoch
        frame
        sites
        excludeSites
        seasonal {
          periodsDays
          inCampaigns
        }
        datum {
          method
          parameters
          sites
          reference {
            id
          }
        }
      }
    }
    referenceFrames {
      id
      name
      frame
    }
  }
`)

const SAVE = graphql(`
  mutation SaveSettings($name: String, $settings: SettingsInput, $makeDefault: Boolean, $adjustAfterImport: Boolean) {
    saveSettings(name: $name, settings: $settings, makeDefault: $makeDefault, adjustAfterImport: $adjustAfterImport) {
      name
    }
  }
`)

type Data = ResultOf<typeof SETTINGS>
type Saved = Data['savedSettings'][number]

export function SettingsPage() {
  const [params, set] = useUrlState()
  const { run, busy, failure } = useAction()
  const [done, setDone] = useState(false)

  function submit(event: SyntheticEvent<HTMLFormElement>): void {
    event.preventDefault()
    const form = event.currentTarget
    run(async () => {
      const { saveSettings } = await request(SAVE, variablesOf(form))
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
              <form key={JSON.stringify(saved)} className="cards" onSubmit={submit} onChange={() => setDone(false)}>
                <DatumCard settings={saved.settings} references={referenceFrames} />
                <ModelCard settings={saved.settings} />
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

function variablesOf(form: HTMLFormElement): VariablesOf<typeof SAVE> {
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
  const method = text('method') as Saved['settings']['datum']['method']
  return {
    name: text('name'),
    makeDefault: text('makeDefault') !== null,
    adjustAfterImport: text('adjustAfterImport') !== null,
    settings: {
      referenceEpoch: text('referenceEpoch'),
      frame: text('frame'),
      sites: list('sites'),
      excludeSites: list('excludeSites'),
      seasonal: { periodsDays, inCampaigns: text('inCampaigns') !== null },
      datum: { method, reference: text('reference'), parameters: text('parameters'), sites: list('datumSites') },
    },
  }
}

const Text = ({
  label,
  name,
  value,
  hint,
  placeholder,
}: {
  label: string
  name: string
  value: string | null | undefined
  hint: string
  placeholder?: string
}) => (
  <Field label={label} hint={hint}>
    {(props) => <input {...props} name={name} defaultValue={value ?? ''} placeholder={placeholder} />}
  </Field>
)

const Check = ({ name, on, label }: { name: string; on: boolean; label: string }) => (
  <label className="check">
    <input type="checkbox" name={name} defaultChecked={on} /> {label}
  </label>
)

const METHODS = {
  '': ['Automatic', 'Minimum constraints if a reference is chosen, and else none.'],
  MINIMUM_CONSTRAINTS: [
    'Minimum constraints',
    'The network keeps its shape, and as a whole is placed and moves as the reference does at the datum sites.',
  ],
  REFERENCE_VELOCITIES: [
    'Reference velocities',
    "As in the paper: the earliest permanent solution sets the positions, and the reference's velocities count as observations.",
  ],
  NONE: [
    'None',
    'The solutions without a transformation define the frame. Right for series that are already in one, such as those of NGL.',
  ],
}

function DatumCard({
  settings: { datum, frame },
  references,
}: {
  settings: Saved['settings']
  references: Data['referenceFrames']
}) {
  const [method, setMethod] = useState<keyof typeof METHODS>(datum.method ?? '')
  return (
    <Card title="Frame and datum">
      <Field label="Datum method" hint={METHODS[method][1]}>
        {(props) => (
          <select
            {...props}
            name="method"
            value={method}
            onChange={({ target }) => setMethod(target.value as typeof method)}
          >
            {Object.entries(METHODS).map(([value, [name]]) => (
              <option key={value} value={value}>
                {name}
              </option>
            ))}
          </select>
        )}
      </Field>
      <Field label="Reference" hint="A SINEX file with positions and velocities. Import one under Campaigns.">
        {(props) => (
          <select {...props} name="reference" defaultValue={datum.reference?.id}>
            <option value="">None</option>
            {references.map(({ id, name, frame: stated }) => (
              <option key={id} value={id}>
                {name}
                {stated && ` (${stated})`}
              </option>
            ))}
          </select>
        )}
      </Field>
      <Text
        label="Datum sites"
        name="datumSites"
        value={datum.sites?.join(' ')}
        placeholder="All that the reference has"
        hint="Choose stable sites around the network, three or more. An error at one shifts all others."
      />
      <Text
        label="Constrained parameters"
        name="parameters"
        value={datum.parameters}
        placeholder="Those that all solutions leave free"
        hint="Any of T (translation), R (rotation) and S (scale). More than the solutions leave free strains the network."
      />
      <Text
        label="Frame"
        name="frame"
        value={frame}
        placeholder="That of the reference, if stated"
        hint="Such as ITRF2020 or IGb14. Files do not say it. The map needs it to show velocities relative to Eurasia or in another frame."
      />
    </Card>
  )
}

function ModelCard({ settings: { referenceEpoch, seasonal, sites, excludeSites } }: { settings: Saved['settings'] }) {
  return (
    <Card title="Model and sites">
      <Text
        label="Reference epoch"
        name="referenceEpoch"
        value={referenceEpoch?.replace('T00:00:00Z', '')}
        placeholder="The middle of the data"
        hint="The epoch of the positions. Fix it if you publish them, since the middle moves with new data."
      />
      <Text
        label="Seasonal periods (days)"
        name="periodsDays"
        value={seasonal.periodsDays.join(' ')}
        placeholder="None"
        hint="Each gives permanent sites a sine and a cosine. Annual and semi-annual are 365.25 182.625."
      />
      <div className="field">
        <Check name="inCampaigns" on={seasonal.inCampaigns} label="Apply the seasonal terms in campaigns too" />
        <small>
          This keeps a tie station's seasonal swing out of the epoch sites. Off is equation 4 as the paper prints it.
        </small>
      </div>
      <Text
        label="Sites to take"
        name="sites"
        value={sites?.join(' ')}
        placeholder="All"
        hint="Codes with blanks between them. The others leave the covariance, and are not held fixed."
      />
      <Text
        label="Sites to leave out"
        name="excludeSites"
        value={excludeSites.join(' ')}
        placeholder="None"
        hint="For a site that is wrong throughout. For a part of its series, add an exclusion on its page."
      />
    </Card>
  )
}
