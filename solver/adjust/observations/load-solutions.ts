/** The first pass: has each input read and its covariance inverted once, and gathers what comes of that. */
import { inBatches, type WorkerPool } from '../../parallel/worker-pool.js'
import { faultsOf, InputError, throwIfAny, type Fault } from '../../support/errors.js'
import { compareText } from '../../geodesy/site-code.js'
import { spanOf, type Epoch } from '../../geodesy/time.js'
import { vectorAt, type Vector3 } from '../../geodesy/vector.js'
import { UnplacedSite } from '../../domain/places.js'
import type { Reference, SiteLabel } from '../../domain/records.js'
import { inputSchema, type DatumMethod, type InputKind, type InputSettings } from '../../domain/settings.js'
import { StorageError } from '../../storage/scratch.js'
import type { MatrixStore } from '../../storage/matrix-store.js'
import { validate } from '../../support/validation.js'
import type { Input } from '../../domain/problem.js'
import { counter, runStage, type Supervision } from '../../domain/progress.js'
import { loadFiles, type FileInput } from './load-files.js'
import { SiteLabels } from './site-labels.js'
import { ObservedEquipment } from './observed-equipment.js'
import { warnOfUnusedNames, type ExcludedPoint, type Selection } from './selection.js'
import type { Warnings } from '../../support/warnings.js'
import { loadInput, type LoadingRules, type StoredSolution, type LoadedInput } from './weight-matrix.js'

/** With fewer files, the adjustment is over before another thread has warmed up. */
const MIN_INPUTS_FOR_WORKERS = 16
/** The files are cut into about so many tasks, unless each would then have more than so many files. */
const TARGET_TASK_COUNT = 64
const MAX_FILES_PER_TASK = 16

/** What stays in memory of a solution. */
export interface WeightedSolution extends Omit<StoredSolution, 'labelText' | 'repeats'> {
  /** The name of its input, if that has one. */
  input: string | undefined
  fileSet: Input['fileSet']
  kind: InputKind
  /** Set on a day that is put together from single-station series: the names of all of its input's. Its `file` is the first of the day. */
  joined?: ReadonlySet<string>
  /** Of such a day: the name of each site's series, where that is one of offsets. */
  offsetSeries?: ReadonlyMap<string, string>
  /** The mean of `epochs`. */
  epoch: Epoch
  /** Whether its points share one epoch. */
  simultaneous: boolean
  /** Of its sites, each once, in the order of the points. */
  codes: string[]
  /** Equal labels are one object. */
  labels: SiteLabel[]
  /** Whether the weight, once the transformation is eliminated, ties the points to each other. */
  coupled: boolean
  store: MatrixStore
}

/** Only then can another process read its weights. */
export const isInCache = ({ weight }: WeightedSolution): boolean => 'key' in weight.values

export const byEpochAndName = (a: WeightedSolution, b: WeightedSolution): number =>
  a.epoch - b.epoch || compareText(a.name, b.name)

export interface LoadingContext {
  selection: Selection
  method: DatumMethod
  reference: Reference | undefined
  pool: WorkerPool
  warnings: Warnings
}

/** All inputs, with their weights in the matrix store. */
export class Observations {
  /** In order of epoch, so that the order of the inputs changes nothing. */
  solutions: WeightedSolution[] = []
  /** Every code in the inputs, selected or not. */
  readonly seen = new Set<string>()
  readonly excluded: ExcludedPoint[] = []
  readonly equipment = new ObservedEquipment()
  /** How many inputs the cache had. */
  reused = 0
  private readonly renamesUsed = new Set<string>()
  private readonly labels = new SiteLabels()
  /** Roughly where each site is, for the series that hold nothing but offsets. */
  private readonly positions: Map<string, Vector3>

  private constructor(private readonly context: LoadingContext) {
    this.positions = new Map(context.reference?.segments.map(({ site, position }) => [site, position]))
  }

  /** All bad files are reported at once. */
  static async load(
    inputs: readonly Input[],
    context: LoadingContext,
    supervision: Supervision,
  ): Promise<Observations> {
    if (inputs.length === 0) {
      throw new InputError({
        cause: 'There are no solutions to adjust',
        remedy: 'Import some, and check that the settings select their sites',
      })
    }
    const observations = new Observations(context)
    const { solutions, seen, renamesUsed } = observations
    if (inputs.length >= MIN_INPUTS_FOR_WORKERS) context.pool.startWorkers()
    const count = counter('reading', inputs.length, supervision)
    const rest = await observations.loadInPool(inputs, count)
    await observations.loadHere(rest, count, supervision)
    for (const code of observations.labels.codes()) seen.add(code)
    warnOfUnusedNames(context.selection, inputs, { seen, renamesUsed }, context.warnings)
    if (solutions.length === 0) {
      throw new InputError({
        cause: ['No solution is left to adjust.', ...context.warnings.list()].join(' ').slice(0, -1),
        remedy: 'Check "inputs", "sites" and the exclusions among the events',
      })
    }
    solutions.sort(byEpochAndName)
    return observations
  }

  /** Has the pool load the inputs that are files. Returns the others, and those that failed. */
  private async loadInPool(inputs: readonly Input[], count: () => void): Promise<Input[]> {
    const left = new Set(inputs.keys())
    const files: { index: number; settings: InputSettings; file: FileInput }[] = []
    for (const [index, input] of inputs.entries()) {
      const settings = inputSchema.safeParse(input).data
      if (!settings || !input.source) continue
      files.push({ index, settings, file: { source: input.source, rules: this.rulesOf(settings) } })
    }
    await this.context.pool.run({
      task: loadFiles,
      items: inBatches(files, Math.min(MAX_FILES_PER_TASK, files.length / TARGET_TASK_COUNT), () => 1),
      inputOf: (batch) => batch.map(({ file }) => file),
      take: (results, batch) =>
        batch.forEach(({ index, settings }, i) => {
          const loaded = results[i]
          if (!loaded) return
          left.delete(index)
          if (loaded.reused) this.reused++
          this.add(loaded, settings, inputs[index]!)
          count()
        }),
    })
    return [...left].map((index) => inputs[index]!)
  }

  /** A series of offsets from a site whose position is not yet known is tried again after all others. */
  private async loadHere(inputs: readonly Input[], count: () => void, { signal }: Supervision): Promise<void> {
    const faults: Fault[] = []
    const unplaced: Input[] = []
    const take = async (input: Input, lastChance: boolean): Promise<void> => {
      try {
        const whole = await input.read((site) => this.positions.get(site))
        const settings = validate(inputSchema, input, () => ({ file: whole.name }))
        this.add(loadInput(whole, this.rulesOf(settings), this.context.pool.store.keep), settings, input)
      } catch (error) {
        if (error instanceof StorageError) throw error
        if (error instanceof UnplacedSite && !lastChance) unplaced.push(input)
        else faults.push(...faultsOf(error))
      }
    }
    await runStage('reading', inputs, { signal }, (input) => take(input, false).then(count))
    for (const input of unplaced) await take(input, true)
    throwIfAny(faults)
  }

  private rulesOf({ kind, helmert, rename }: InputSettings): LoadingRules {
    return { kind, helmert, rename, selection: this.context.selection, method: this.context.method }
  }

  private add(loaded: LoadedInput, { kind, name: input, frame }: InputSettings, { fileSet }: Input): void {
    const { pool, warnings } = this.context
    for (const warning of loaded.warnings) warnings.add(...warning)
    for (const point of loaded.excluded) this.excluded.push({ ...point, frame: frame ?? point.frame })
    for (const from of loaded.renamesUsed) this.renamesUsed.add(from)
    for (const code of loaded.otherCodes) this.seen.add(code)
    for (const [site, position] of loaded.otherPositions)
      if (!this.positions.has(site)) this.positions.set(site, position)
    if (loaded.equipment) this.equipment.add(loaded.equipment)
    for (const { labelText, repeats, ...stored } of loaded.solutions) {
      const labels = this.labels.unpack(labelText)
      const codes = labels.map(({ site }) => site)
      if (!stored.relative) this.notePositions(codes, stored.positions)
      const { first, last, mean } = spanOf(stored.epochs)
      // A literal that starts with a spread gets a hidden class of its own, which slows every loop over the solutions.
      this.solutions.push({
        input,
        fileSet,
        kind,
        labels,
        ...stored,
        frame: frame ?? stored.frame,
        epoch: mean,
        simultaneous: first === last,
        codes: repeats ? [...new Set(codes)] : codes,
        store: pool.store,
        coupled: stored.weight.form === 'packed' || stored.helmert !== '' || stored.nullSpace.length > 0,
      })
    }
  }

  private notePositions(codes: readonly string[], positions: Float64Array): void {
    codes.forEach((site, p) => {
      if (!this.positions.has(site)) this.positions.set(site, vectorAt(positions, p))
    })
  }
}
