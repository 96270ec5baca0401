/** The solver as a library. docs/library.md shows its use. Everything exported here is kept from release to release. */
export { adjust, type AdjustOptions } from './adjust/adjust.js'
export type { Input, InputSource, Problem } from './domain/problem.js'
export type { Progress } from './domain/progress.js'
export type { AutomaticEvent, AutomaticEvidence, CommonStep } from './domain/automatic-events.js'
export type * from './domain/result.js'
export type { CampaignResult, HeightDoubt, LocalAxis, OccupationResult, SuggestedTie } from './domain/campaigns.js'
export type { EulerPole, Profile, ProfilePoint, StrainTriangle } from './domain/deformation.js'
export { InputError, type Fault } from './support/errors.js'
export { inspect, type Inspection } from './formats/inspect.js'
export { readEvents, type EventFile } from './formats/read-events.js'
export type { PublishedField } from './formats/format.js'
export { readField } from './formats/read-field.js'
export { readReference } from './formats/read-reference.js'
export { readSolution } from './formats/read-solution.js'
export { EXPORT_FORMATS, exportAdjustment, writeExports, type ExportFormat } from './export/export.js'
export { GRID_FORMATS, type GridFormat } from './export/grid.js'
export { ContinuousField } from './analysis/continuous-field/continuous-field.js'
export { interpolateAdjustment, interpolateField } from './analysis/continuous-field/interpolate.js'
export type * from './domain/continuous-field.js'
export type { ExportOptions } from './export/view.js'
export type { ErrorEllipse } from './geodesy/error-ellipse.js'
export type { Helmert } from './geodesy/helmert.js'
export type { Epoch } from './geodesy/time.js'
export type { Vector3 } from './geodesy/vector.js'
export type { PointMatrix } from './linalg/blocks.js'
export { loadProject } from './project/load-project.js'
export type {
  Epicentre,
  Installation,
  Point,
  PostSeismicTerm,
  PublishedVelocity,
  Reference,
  ReferenceSegment,
  SiteEvent,
  Solution,
} from './domain/records.js'
export { summarise } from './report/summary.js'
export { writeResults } from './report/write-results.js'
export type { Settings } from './domain/settings.js'
export type { SimulatedNetwork } from './simulate/network.js'
export type { SimulationOptions } from './simulate/options.js'
export { simulateNetwork } from './simulate/random-network.js'
export { writeSimulation } from './simulate/write-simulation.js'
