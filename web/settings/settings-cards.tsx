import { useState } from 'react'
import { editable } from '../ui/format'
import { Field } from '../ui/forms'
import { Card } from '../ui/layout'
import type { Data, Saved } from './settings-data'

export const Text = ({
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

export const Check = ({ name, on, label }: { name: string; on: boolean; label: string }) => (
  <label className="check">
    <input type="checkbox" name={name} defaultChecked={on} /> {label}
  </label>
)

const Explained = ({ hint, ...check }: Parameters<typeof Check>[0] & { hint: string }) => (
  <div className="field">
    <Check {...check} />
    <small>{hint}</small>
  </div>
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

export function DatumCard({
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
      <Field label="Reference" hint="A SINEX file, SSC table or Bernese CRD with VEL. Import one under Campaigns.">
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
        hint="Such as ITRF2020 or IGb14. Inputs that state another are transformed to it. The map needs it to show velocities relative to Eurasia or in another frame."
      />
    </Card>
  )
}

export function ModelCard({
  settings: { referenceEpoch, seasonal, sites, excludeSites },
}: {
  settings: Saved['settings']
}) {
  return (
    <Card title="Model and sites">
      <Text
        label="Reference epoch"
        name="referenceEpoch"
        value={editable(referenceEpoch)}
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
      <Explained
        name="inCampaigns"
        on={seasonal.inCampaigns}
        label="Apply the seasonal terms in campaigns too"
        hint="This keeps a tie station's seasonal swing out of the epoch sites. Off is equation 4 as the paper prints it."
      />
      <Explained
        name="correctEpochSites"
        on={seasonal.correctEpochSites}
        label="Correct epoch sites for seasonal motion"
        hint="By that of the five nearest stations. Use it where campaigns fall in different seasons."
      />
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

export function TrustCard({ settings }: { settings: Saved['settings'] }) {
  return (
    <Card title="Outliers, weights and sigmas" wide>
      <div className="form-grid roomy">
        <Explained
          name="screening"
          on={settings.screening}
          label="Reject outliers"
          hint="Points beyond 4.5σ get no weight, and datum sites that disagree with the reference leave the datum. Nothing is deleted, and you can overrule each point on its site's page."
        />
        <Explained
          name="varianceComponents"
          on={settings.varianceComponents}
          label="Reweight each series and campaign"
          hint="Each gets a variance factor from its own residuals, since programs differ in how optimistic their covariances are."
        />
        <Explained
          name="coloured"
          on={settings.noise === 'COLOURED'}
          label="Realistic sigmas"
          hint="White and flicker noise are estimated for each station and carried into every sigma. Off gives the formal ones, which are up to ten times too small."
        />
        <Explained
          name="detectJumps"
          on={settings.detectJumps}
          label="Look for jumps"
          hint="Steps in the residuals are proposed under Review, and declared ones are tested."
        />
        {(['horizontal', 'vertical'] as const).map((direction) => (
          <Text
            key={direction}
            label={`Centring error, ${direction} (mm)`}
            name={direction}
            value={String(settings.centringErrorMm[direction])}
            hint="Of the antenna over the mark of an epoch site, in each solution. About 1 for a tripod, and 0 for forced centring."
          />
        ))}
      </div>
    </Card>
  )
}
