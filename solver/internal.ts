/** What api/ and bench/ may use of the solver: the public library, and more that can change with any release. */
export * from './index.js'
export { couldBeOneSite, couldBeRelabelled, EVENT_MOVE_M } from './adjust/model/distances.js'
export { readSource } from './adjust/observations/load-files.js'
export { equipmentOf } from './adjust/observations/observed-equipment.js'
export { renamed } from './adjust/observations/selection.js'
export { weightOf } from './adjust/observations/weight-matrix.js'
export { outlierAt, rejectionsIn } from './adjust/output/outliers.js'
export { awayFromJump, NEARBY_MS } from './adjust/quality/proposals.js'
export { LOCAL_AXES } from './domain/campaigns.js'
export {
  continuousSites,
  LONGEST_CAMPAIGN_DAYS,
  MOSTLY_STATIONS,
  outlastsCampaigns,
  runsOf,
} from './domain/continuity.js'
export { CAMPAIGN_GAP_MS, occupationAt } from './domain/occupations.js'
export { TASKS } from './adjust/tasks.js'
export { concernsAbout, doubtOn, statedSigmaRatio } from './analysis/campaign-concerns.js'
export { baselineOf, type Baseline, type BaselinePoint } from './analysis/baseline.js'
export { adjustedFieldData, publishedFieldData } from './analysis/continuous-field/field-data.js'
export { fitField } from './analysis/continuous-field/fit.js'
export { layOutGrid } from './analysis/continuous-field/grid.js'
export { deformationOf } from './analysis/deformation.js'
export { profileOf } from './analysis/profile.js'
export { covarianceBetween } from './analysis/propagation.js'
export {
  comparePublished,
  publishedVectors,
  type FieldComparison,
  type PublishedVector,
} from './analysis/published-field.js'
export { ResultComparison } from './analysis/result-comparison.js'
export { isCurved, segmentsOf, velocityPeriodAt, type Segment, type VelocityPeriod } from './analysis/segments.js'
export {
  changeOfFrame,
  positionOf,
  positionState,
  segmentState,
  type FrameChange,
  type State,
  type VelocityState,
} from './analysis/site-state.js'
export { quoteVelocity } from './analysis/sites-at-epoch.js'
export { curveEpochsOf, eventOf, Trajectory, WITHOUT_SEASONS, type TermChoice } from './analysis/trajectory.js'
export { labelRelativeTo, sitesNamed, VelocityField, type FieldSource } from './analysis/velocity-field.js'
export { asDeclared } from './domain/automatic-events.js'
export { rowsNamed } from './domain/named-points.js'
export { NearbySteps } from './domain/nearby-steps.js'
export {
  MAX_AZIMUTH_DEGREES,
  MAX_CODE_LENGTH,
  MAX_ECCENTRICITY_M,
  MAX_TAU_DAYS,
  MAX_TEXT_LENGTH,
  MIN_TAU_DAYS,
} from './domain/value-limits.js'
export { rankOf, SAME_CHANGE_MS, sameChange, withoutDuplicateEvents } from './domain/duplicate-events.js'
export { asSeenByCampaign, changesIn, historyOf } from './domain/equipment.js'
export type { ModelledEvent } from './domain/event-functions.js'
export { ALL_SITES, covers, epicentreFault, MAX_RADIUS_KM } from './domain/event-scope.js'
export type { Origin } from './domain/records.js'
export type { Line, Place } from './domain/deformation.js'
export {
  epochSetting,
  frameSetting,
  helmertSetting,
  inputSchema,
  positionsSetting,
  profileShape,
  RECOMMENDED_SETTINGS,
  settingsSchema,
  sigmasSetting,
  type FullSettings,
  type InputKind,
  type OccupationSetting,
  type StatedSigmas,
} from './domain/settings.js'
export { poleTable, profileTable, strainTable } from './export/deformation-tables.js'
export { EXPORTS, isGridFormat } from './export/export.js'
export { GRID_WRITERS } from './export/grid.js'
export {
  fieldCsv,
  fieldGeoJson,
  globkTable,
  psveloTable,
  type VectorRow,
  type VectorTable,
} from './export/vector-table.js'
export { View as ExportView, type Exportable } from './export/view.js'
export { isDocument, membersOf } from './formats/archive.js'
export { detectFormat, roleOf } from './formats/detect.js'
export type { FileRole } from './formats/format.js'
export { HIGHEST_DEGREE, writeEventsCsv } from './formats/events-csv.js'
export { baseName, InputFile } from './formats/input-file.js'
export { parseNumber } from './formats/numbers.js'
export { frameInName, readCompanion } from './formats/read-reference.js'
export { DATE_REMEDY, parseEpoch } from './geodesy/dates.js'
export { DEGREE, toGeocentric, toGeodetic } from './geodesy/ellipsoid.js'
export { errorEllipse, sigmaOf } from './geodesy/error-ellipse.js'
export {
  FRAME_NAMES,
  frameLabel,
  frameNamed,
  PLATE_LABELS,
  plateVelocity,
  velocityFrameNamed,
  type FrameName,
  type PlateName,
} from './geodesy/frames.js'
export {
  commonKinds,
  displacement,
  helmertBasis,
  helmertOf,
  MAS,
  placesNeeded,
  shortcoming,
  type HelmertKinds,
} from './geodesy/helmert.js'
export { LocalFrame } from './geodesy/local-frame.js'
export { compareText, DOMES, LONG_NAME, siteCode } from './geodesy/site-code.js'
export { dateOf, DAY_MS, isoOf, spanOf, toDecimalYear, YEAR_DAYS, yearsBetween } from './geodesy/time.js'
export { cross, distance, medianOf, minus, plus, scaled, vector3, vectorAt } from './geodesy/vector.js'
export { backEndFor } from './linalg/back-ends.js'
export { sum } from './linalg/small.js'
export { IdleWorkers } from './parallel/idle-workers.js'
export { runNamedTask } from './parallel/task.js'
export type { Outsourcing } from './parallel/worker-pool.js'
export { draftProject, type Draft } from './init/draft-project.js'
export { findFiles, isFile, type FoundFile } from './project/find-files.js'
export { hashedFilesOf, type HashedFile } from './project/hashed-files.js'
export { isArchive } from './project/opened-files.js'
export { projectText, type ProjectComments, type ProjectContent } from './project/project-text.js'
export { resolveProject } from './project/resolve-project.js'
export { settingsFaults } from './project/settings-faults.js'
export { repeatabilityTable } from './report/repeatability-table.js'
export { reportOf, type ReportFacts } from './report/report.js'
export { epochOf, type Session, type TrueSite } from './simulate/network.js'
export { observer } from './simulate/observe.js'
export { simulationSchema, simulationShape } from './simulate/options.js'
export { randomParameters } from './simulate/random-network.js'
export { meetSeasonalDatum } from './simulate/random-sites.js'
export { Random } from './simulate/random.js'
export { declaredEvents, referenceOf } from './simulate/write-simulation.js'
export { Cache, DamagedCache, type CacheSettings } from './storage/cache.js'
export { MatrixStore } from './storage/matrix-store.js'
export { describeFault, faultsOf, throwIfAny } from './support/errors.js'
export { FileReader } from './support/file-reader.js'
export {
  bytesOf,
  moveIntoPlace,
  readBytes,
  removeIfPresent,
  sha256Of,
  syncFile,
  syncFolder,
  worded,
  writeWhole,
} from './support/file-system.js'
export { groupBy } from './support/group-by.js'
export { complaint, keys, validate } from './support/validation.js'
export { Warnings } from './support/warnings.js'
export { countOf, listOf, quoted, suggest, wrapped } from './support/wording.js'
