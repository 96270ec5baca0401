import type { FetchJob } from '../../archives/fetch-jobs.js'
import { parseRequest } from '../../archives/fetch-request.js'
import { REGIONS } from '../../archives/stations.js'
import { builder, enumOf } from '../builder.js'
import { AdjustmentRef } from '../refs.js'

const Archive = builder.enumType('Archive', {
  description: "A public archive. Its addresses are the server's, and no request can give another.",
  values: {
    NGL: { value: 'ngl', description: "The Nevada Geodetic Laboratory's daily series, steps and MIDAS velocities." },
    EPN: { value: 'epn', description: "The EUREF Permanent Network's weekly and multi-year solutions, and site logs." },
  } as const,
})

const Region = builder.enumType('Region', {
  description: 'An area in which stations are chosen.',
  values: Object.fromEntries(
    Object.entries(REGIONS).map(([value, { west, south, east, north }]) => [
      value.toUpperCase().replaceAll('-', '_'),
      { value, description: `From ${west}° to ${east}° east, and from ${south}° to ${north}° north.` },
    ]),
  ),
})

const FetchBoxInput = builder.inputType('FetchBoxInput', {
  description: 'An area in which stations are chosen. A west that is greater than the east crosses the antimeridian.',
  fields: (t) => ({
    west: t.float({ required: true, description: 'Longitude, in degrees.' }),
    south: t.float({ required: true, description: 'Latitude, in degrees.' }),
    east: t.float({ required: true, description: 'Longitude, in degrees.' }),
    north: t.float({ required: true, description: 'Latitude, in degrees.' }),
  }),
})

const FetchStatus = enumOf<FetchJob['status']>('FetchStatus', 'Where a download stands.', {
  RUNNING: 'It downloads or imports.',
  SUCCEEDED: 'There is something to adjust, and it is imported. Single files may have failed.',
  FAILED: 'It brought nothing to adjust.',
  CANCELLED: 'It was cancelled. What it had downloaded and imported stays.',
})

const FetchJobType = builder.objectRef<FetchJob>('FetchJob').implement({
  description: 'A download of public data, with their import.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Each start and each retry has its own.' }),
    archive: t.field({ type: Archive, description: 'From where.', resolve: ({ request }) => request.archive }),
    dryRun: t.exposeBoolean('dryRun', { description: 'True if it only finds its `plan`.' }),
    status: t.expose('status', { type: FetchStatus, description: 'Where it stands.' }),
    stage: t.string({ description: 'What it is doing, in words.', resolve: ({ progress }) => progress.stage }),
    done: t.int({ description: 'The files of this stage that are done.', resolve: ({ progress }) => progress.done }),
    total: t.int({ description: 'The files of this stage.', resolve: ({ progress }) => progress.total }),
    plan: t.exposeString('plan', {
      nullable: true,
      description: 'What it downloads and how much, once that is known.',
    }),
    failures: t.exposeStringList('failures', { description: 'What it should have got and did not, with remedies.' }),
    warnings: t.exposeStringList('warnings', {
      description: 'What the archive lacks, and what else is worth knowing.',
    }),
    adjustment: t.field({
      type: AdjustmentRef,
      nullable: true,
      description: "The one that it queued: the catalogue's first, or one that `adjustAfterImport` asks for.",
      resolve: ({ adjustmentId }, _, { load }) => (adjustmentId === null ? null : load.adjustment.load(adjustmentId)),
    }),
  }),
})

builder.queryField('fetchJob', (t) =>
  t.field({
    type: FetchJobType,
    nullable: true,
    description: 'The download that runs, or else the last since the server started. Null without the token.',
    resolve: (_, __, { mayWrite, services }) => (mayWrite ? services.fetchJobs.latest : null),
  }),
)

builder.mutationFields((t) => ({
  startFetch: t.field({
    type: FetchJobType,
    description:
      'Has the server download public data and import them, as `epochframe fetch --data` does. One runs at a time, and it gets only what is new or changed.',
    args: {
      archive: t.arg({ type: Archive, required: true, description: 'From where.' }),
      sites: t.arg.stringList({ description: 'Stations by their codes.' }),
      region: t.arg({
        type: Region,
        description: 'Default: the earlier stations, else Central Europe or all of the EPN.',
      }),
      box: t.arg({ type: FetchBoxInput, description: 'In place of a region.' }),
      minYears: t.arg.float({ description: 'The least span of a station, in years. Default: 2.5 for NGL.' }),
      maxStations: t.arg.int({ description: 'The most stations of an area. Default: 300 for NGL, 100 for the EPN.' }),
      chooseAgain: t.arg.boolean({ description: 'Drop the stations of earlier downloads, and do not add to them.' }),
      from: t.arg({ type: 'DateTime', description: "The EPN's first week. Default: three years before the last." }),
      to: t.arg({ type: 'DateTime', description: "The EPN's last week. Default: the newest." }),
      dryRun: t.arg.boolean({ defaultValue: false, description: 'Only find out how much it is.' }),
    },
    resolve(_, { dryRun, from, to, ...args }, { services }) {
      const wanted = { ...args, from: from?.toISOString(), to: to?.toISOString() }
      const request = parseRequest(Object.fromEntries(Object.entries(wanted).filter(([, value]) => value !== null)))
      return services.fetchJobs.start(request, dryRun ?? false)
    },
  }),
  retryFetch: t.field({
    type: FetchJobType,
    description: 'Starts the last download again. It goes on with the files that are missing.',
    resolve: (_, __, { services }) => services.fetchJobs.retry(),
  }),
  cancelFetch: t.field({
    type: FetchJobType,
    nullable: true,
    description: 'Stops the download that runs, if one does, and answers with the last.',
    async resolve(_, __, { services: { fetchJobs } }) {
      await fetchJobs.cancel()
      return fetchJobs.latest
    },
  }),
}))
