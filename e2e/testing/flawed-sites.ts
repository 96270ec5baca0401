/** Four simulated years of sites that each give the user something to review. */
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { LocalFrame } from '../../solver/geodesy/local-frame.js'
import { isoOf } from '../../solver/geodesy/time.js'
import { plus } from '../../solver/geodesy/vector.js'
import { everyDay, rowsOf } from '../../solver/testing/series.js'

/** Site, first day, last day, and east, north and up in mm. */
const OFFSETS = [
  ['JUMP', '2011-06-01', '2099', [12, -8, 0]],
  ['DECL', '2012-01-01', '2099', [-8, 10, 0]],
  ['EDGE', '2010-03-01', '2099', [0, 30, 0]],
  ['SNOW', '2012-12-01', '2013-02-28', [0, 0, -40]],
  ['SNOW', '2011-01-01', '2011-02-28', [0, 0, -30]],
  ['QUA1', '2012-07-01', '2099', [9, 0, 0]],
  ['QUA2', '2012-07-01', '2099', [8, 1, 0]],
  ['QUA3', '2012-07-01', '2099', [7, 2, 0]],
] as const

const EVENTS = `site,epoch,kind,end,cause
DECL,2012-01-01,step,,New antenna
DOUB,2012-03-01,step,,New cable
SNOW,2011-01-01,exclude,2011-03-01,Snow
DOUB,2011-05-01,pulse,2011-05-10,
DOUB,2011-05-11,pulse,2011-05-20,
DOUB,2011-05-21,pulse,2011-05-30,
`

const STATIONS = ['JUMP', 'DECL', 'DOUB', 'SNOW', 'EDGE', 'QUA1', 'QUA2', 'QUA3']

function csvOf(rows) {
  const lines = rows.map(({ site, epoch, position, sigma }) => {
    const day = isoOf(epoch).slice(0, 10)
    const own = OFFSETS.filter(([code, first, last]) => code === site && day >= first && day <= last)
    const local = new LocalFrame(position)
    const moved = own.reduce((xyz, [, , , mm]) => plus(xyz, local.toXyz([...mm]), 0.001), position)
    return [site, isoOf(epoch), ...moved.map((metres) => metres.toFixed(5)), sigma, sigma, sigma, true].join()
  })
  return ['site,epoch,x,y,z,sx,sy,sz,simulated', ...lines, ''].join('\n')
}

/** The campaigns of 2010-07-20 and 2013-04-15 hold JUMP and the epoch site EPOC. Writes project.json. */
export function writeFlawedSites(folder: string) {
  const campaign = (day: number) =>
    rowsOf([...STATIONS, 'EPOC'], [day], { seed: day, sigma: 0.004 }).filter(({ site }) => /JUMP|EPOC/.test(site))
  const files = {
    'daily.csv': csvOf(rowsOf(STATIONS, everyDay(1461))),
    'first.csv': csvOf(campaign(200)),
    'second.csv': csvOf(campaign(1200)),
    'events.csv': EVENTS,
    'project.json': JSON.stringify({
      inputs: [
        { kind: 'permanent', files: ['daily.csv'] },
        { kind: 'campaign', files: ['first.csv', 'second.csv'] },
      ],
      events: ['events.csv'],
    }),
  }
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text)
}
