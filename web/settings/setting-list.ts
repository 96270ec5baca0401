/** One entry for each setting. The form, an adjustment's settings and comparisons are all made from this list. */
import { day, words } from '../ui/format'
import {
  automaticOrYesNo,
  checkbox,
  choice,
  date,
  keptList,
  lines,
  number,
  numbers,
  reference,
  siteCodes,
  text,
  type Control,
} from './controls'
import type { Settings } from './settings-data'
import { velocityTies } from './ties-control'

export const CARDS = {
  datum: 'Frame and datum',
  model: 'Model and sites',
  ties: 'Velocity ties',
  weights: 'Outliers, weights and sigmas',
  assumedNoise: 'Noise of sites that cannot tell their own',
}

/** What holds for all settings of a card. */
export const CARD_HINTS: Partial<Record<keyof typeof CARDS, string>> = {
  ties: "Marks that move together, such as an old one and its replacement. Each one's velocity is observed to equal that of the first, with this sigma, and their positions stay free. No tie is used unless it stands here.",
  assumedNoise:
    'Epoch sites have too few data to show their noise, and their sigmas depend on it. With all four empty they get that of the permanent stations, or without any, under power-law noise, that of ordinary monuments. Once you give one, the empty ones are zero. Under white noise none is used.',
}

export interface Setting {
  /** Its path in the settings, with dots. */
  key: string
  /** Without one the form does not show the setting, and keeps its value. */
  card?: keyof typeof CARDS
  label: string
  hint?: string
  control: Control
}

type Profile = Settings['deformation']['profiles'][number]

const place = ({ latitude, longitude }: Profile['from']): string => `${latitude}°, ${longitude}°`

export const SETTING_LIST: Setting[] = [
  {
    key: 'datum.method',
    card: 'datum',
    label: 'Datum method',
    control: choice<NonNullable<Settings['datum']['method']> | ''>({
      '': { name: 'Automatic', hint: 'Minimum constraints if a reference is chosen, and else none.' },
      MINIMUM_CONSTRAINTS: {
        name: 'Minimum constraints',
        hint: 'The network keeps its shape, and as a whole is placed and moves as the reference does at the datum sites.',
      },
      REFERENCE_VELOCITIES: {
        name: 'Reference velocities',
        hint: "As in the paper: the earliest permanent solution sets the positions, and the reference's velocities count as observations.",
      },
      NONE: {
        name: 'None',
        hint: 'The solutions without a transformation define the frame. Right for series that are already in one, such as those of NGL.',
      },
    }),
  },
  {
    key: 'datum.reference',
    card: 'datum',
    label: 'Reference',
    hint: 'A SINEX file, SSC table or Bernese CRD with VEL. Import one under Campaigns.',
    control: reference,
  },
  {
    key: 'datum.sites',
    card: 'datum',
    label: 'Datum sites',
    hint: 'Choose stable sites around the network, three or more. An error at one shifts all others.',
    control: siteCodes('All that the reference has'),
  },
  {
    key: 'datum.parameters',
    card: 'datum',
    label: 'Constrained parameters',
    hint: 'Any of T (translation), R (rotation) and S (scale). More than the solutions leave free strains the network.',
    control: text('Those that all solutions leave free'),
  },
  {
    key: 'frame',
    card: 'datum',
    label: 'Frame',
    hint: 'Such as ITRF2020 or IGb14. Inputs that state another are transformed to it. The map needs it to show velocities relative to Eurasia or in another frame.',
    control: text('That of the reference, if stated'),
  },
  {
    key: 'credit',
    card: 'datum',
    label: 'Credit',
    hint: 'Whose data these are, one line for each source. It shows on the map, in saved figures and in the report.',
    control: lines,
  },
  {
    key: 'referenceEpoch',
    card: 'model',
    label: 'Reference epoch',
    hint: 'The epoch of the positions. Fix it if you publish them, since the middle moves with new data.',
    control: date('The middle of the data'),
  },
  {
    key: 'seasonal.periodsDays',
    card: 'model',
    label: 'Seasonal periods (days)',
    hint: 'Each gives permanent sites a sine and a cosine. Annual and semi-annual are 365.25 182.625.',
    control: numbers('None'),
  },
  {
    key: 'seasonal.inCampaigns',
    card: 'model',
    label: 'Apply the seasonal terms in campaigns too',
    hint: "This keeps a tie station's seasonal swing out of the epoch sites. Off is equation 4 as the paper prints it.",
    control: checkbox,
  },
  {
    key: 'seasonal.correctEpochSites',
    card: 'model',
    label: 'Correct epoch sites for seasonal motion',
    hint: 'By that of the five nearest stations. Use it where campaigns fall in different seasons.',
    control: checkbox,
  },
  {
    key: 'sites',
    card: 'model',
    label: 'Sites to take',
    hint: 'Codes with blanks between them. The others leave the covariance, and are not held fixed.',
    control: siteCodes('All'),
  },
  {
    key: 'excludeSites',
    card: 'model',
    label: 'Sites to leave out',
    hint: 'For a site that is wrong throughout. For a part of its series, add an exclusion on its page.',
    control: siteCodes('None'),
  },
  {
    key: 'screening',
    card: 'weights',
    label: 'Reject outliers',
    hint: "Points beyond 4.5σ get no weight, and datum sites that disagree with the reference leave the datum. Nothing is deleted, and you can overrule each point on its site's page.",
    control: checkbox,
  },
  {
    key: 'screenHeights',
    card: 'weights',
    label: 'Reject a wrong height alone',
    hint: "Where only the height of a campaign's point or occupation is wrong, as with a wrong antenna height, east and north are kept.",
    control: automaticOrYesNo('With power-law noise'),
  },
  {
    key: 'varianceComponents',
    card: 'weights',
    label: 'Reweight each series and campaign',
    hint: 'Each gets a variance factor from its own residuals, since programs differ in how optimistic their covariances are.',
    control: checkbox,
  },
  {
    key: 'noise',
    card: 'weights',
    label: 'Noise model',
    control: choice<Settings['noise']>({
      WHITE: { name: 'White', hint: 'Gives the formal sigmas, which are up to ten times too small.' },
      COLOURED: {
        name: 'White and flicker',
        hint: 'Both are estimated for each station and carried into every sigma, which makes the sigmas realistic.',
      },
      POWER_LAW: {
        name: 'Power law (recommended)',
        hint: "Each station's spectral index and random walk are estimated, and its velocity is fitted under that noise. This gives smaller errors where there are steps.",
      },
    }),
  },
  {
    key: 'assumedNoise.flickerMm.horizontal',
    card: 'assumedNoise',
    label: 'Assumed flicker noise, horizontal (mm/yr^¼)',
    hint: 'Slow errors of orbits, atmosphere and loading. About 3 is usual.',
    control: number('Not stated'),
  },
  {
    key: 'assumedNoise.flickerMm.vertical',
    card: 'assumedNoise',
    label: 'Assumed flicker noise, vertical (mm/yr^¼)',
    hint: 'About 10 is usual.',
    control: number('Not stated'),
  },
  {
    key: 'assumedNoise.randomWalkMm.horizontal',
    card: 'assumedNoise',
    label: 'Assumed random walk, horizontal (mm/√yr)',
    hint: 'The wander of a monument: about 0.5 on rock, and 2 or more in soil.',
    control: number('Not stated'),
  },
  {
    key: 'assumedNoise.randomWalkMm.vertical',
    card: 'assumedNoise',
    label: 'Assumed random walk, vertical (mm/√yr)',
    hint: 'About twice the horizontal one.',
    control: number('Not stated'),
  },
  {
    key: 'detectJumps',
    card: 'weights',
    label: 'Look for jumps',
    hint: 'Steps in the residuals are proposed under Review, and declared ones are tested.',
    control: checkbox,
  },
  {
    key: 'autoEvents',
    card: 'weights',
    label: 'Take in events automatically',
    hint: 'The adjustment finds steps and bad stretches, and takes them in. You can confirm or dismiss each under Review.',
    control: checkbox,
  },
  {
    key: 'centringErrorMm.horizontal',
    card: 'weights',
    label: 'Centring error, horizontal (mm)',
    hint: 'Of the antenna over the mark of an epoch site, in each solution. About 1 for a tripod, and 0 for forced centring.',
    control: number('0'),
  },
  {
    key: 'centringErrorMm.vertical',
    card: 'weights',
    label: 'Centring error, vertical (mm)',
    hint: 'Of the measured antenna height at an epoch site, in each solution.',
    control: number('0'),
  },
  {
    key: 'overrides',
    card: 'weights',
    label: 'Points kept or rejected by the settings',
    control: keptList<Settings['overrides'][number]>(
      ({ site, epoch, verdict }) => `${words(verdict)} ${site} ${day(epoch)}`,
    ),
  },
  {
    key: 'occupations',
    card: 'weights',
    label: 'Occupations corrected or judged by the settings',
    control: keptList<Settings['occupations'][number]>(({ site, epoch }) => `${site} ${day(epoch)}`),
  },
  {
    key: 'velocityTies',
    card: 'ties',
    label: 'Velocity ties',
    control: velocityTies,
  },
  {
    key: 'deformation.poleSites',
    card: 'model',
    label: 'Sites of the Euler pole',
    hint: 'For the pole that is stored with the result. The map can fit one to any other sites.',
    control: siteCodes('All'),
  },
  {
    key: 'deformation.profiles',
    card: 'model',
    label: 'Profiles',
    control: keptList<Profile>(({ from, to, halfWidthKm }) => `${place(from)} to ${place(to)}, ±${halfWidthKm} km`),
  },
]
