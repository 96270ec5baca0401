/** The first pass: has each input read and weighed once, and gathers what comes of that. */
import { inBatches, type WorkerPool } from '../../parallel/worker-pool.js'
import { faultsOf, InputError, throwIfAny, type Fault } from '../../support/errors.js'
import { compareText } from '../../geodesy/site-code.js'
import { spanOf, type Epoch } from '../../geodesy/time.js'
import { vectorAt, type Vector3 } from '../../geodesy/vector.js'
import { UnplacedSite } from '../../domain/places.js'
import type { Reference, SiteLabel } from '../../domain/records.js'
import { rememberingRecent } from '../../support/remembering.js'
import { repeatedLines } from '../../support/repeated-lines.js'
import { inputSchema, type DatumMethod, type InputKind, type InputSettings } from '../../domain/settings.js'
import { StorageError } from '../../storage/scratch.js'
import type { MatrixStore } from '../../storage/matrix-store.js'
import { validate } from '../../support/validation.js'
import type { Input } from '../../domain/problem.js'
import { counter, runStage, type Supervision } from '../../domain/progress.js'
import { ObservedEquipment } from './observed-equipment.js'
import { warnOfUnusedNames, type Selection } from './selection.js'
import type { Warnings } from '../../support/warnings.js'
import { weighInput, type Rules, type Weighed, type WeighedInput } from './weight-matrix.js'

/** With fewer files, the adjustment is over before another thread has warmed up. */
const WORTH_HELP = 16
const INPUT_KEYS = inputSchema.keyof().options

/** What stays in memory of a solution. */
export interface WeightedSolution extends Omit<Weighed, 'labelText' | 'repeats'> {
  /** The name of its input, if that has one. */
  input: string | undefined
  kind: InputKind
  /** The mean of `epochs`. */
  epoch: Epoch
  /** Whether its points share one epoch. */
  simultaneous: boolean
  /** Of its sites, each once, in the order of the points. */
  codes: string[]
  /** Equal labels are one object, and so are most equal lists of them. */
  labels: SiteLabel[]
  /** Whether the weight, once the transformation is eliminated, ties the points to each other. */
  coupled: boolean
  store: MatrixStore
}

export interface Weighing {
  selection: Selection
  method: DatumMethod
  reference: Reference | undefined
  pool: WorkerPool
  warnings: Warnings
}

/** All inputs, weighed. */
export class Observations {
  /** In order of epoch, so that the order of the inputs changes nothing. */
  readonly solutions: WeightedSolution[] = []
  /** Every code in the inputs, selected or not. */
  readonly seen = new Set<string>()
  /** How many points the exclusions of each site took out. */
  readonly excluded = new Map<string, number>()
  readonly equipment = new ObservedEquipment()
  /** How many inputs the cache had. */
  reused = 0
  private readonly placed = new Set<SiteLabel[]>()
  private readonly renamesUsed = new Set<string>()
  private readonly labelsOfLines = repeatedLines((line) => (line === '' ? undefined : this.newLabel(line)))
  private readonly labelsIn = rememberingRecent((text: string) => this.newLabels(text))
  private readonly places: Map<string, Vector3>

  private constructor(private readonly weighing: Weighing) {
    this.places = new Map(weighing.reference?.segments.map(({ site, position }) => [site, position]))
  }

  /** All bad files are reported at once. */
  static async of(inputs: readonly Input[], weighing: Weighing, supervision: Supervision): Promise<Observations> {
    if (inputs.length === 0) {
      throw new InputError({
        cause: 'There are no solutions to adjust',
        remedy: 'Import some, and check that the settings select their sites',
      })
    }
    const observations = new Observations(weighing)
    const { solutions, seen, renamesUsed } = observations
    if (inputs.length >= WORTH_HELP) weighing.pool.gather()
    const count = counter('reading', inputs.length, supervision)
    await observations.readHere(await observations.shareOut(inputs, count), count, supervision)
    warnOfUnusedNames(weighing.selection, inputs, { seen, renamesUsed }, weighing.warnings)
    if (solutions.length === 0) {
      throw new InputError({
        cause: ['No solution is left to adjust.', ...weighing.warnings.list()].join(' ').slice(0, -1),
        remedy: 'Check "inputs", "sites" and the exclusions among the events',
      })
    }
    solutions.sort((a, b) => a.epoch - b.epoch || compareText(a.name, b.name))
    return observations
  }

  /** Has the pool weigh the inputs that are files, and returns the rest. */
  private async shareOut(inputs: readonly Input[], count: () => void): Promise<Input[]> {
    const left = new Set(inputs.keys())
    let given: InputSettings | undefined
    const files = inputs.flatMap((input, index) => {
      // The inputs of a network differ in their files only.
      const before = inputs[index - 1]
      if (!before || INPUT_KEYS.some((key) => before[key] !== input[key]))
        given = inputSchema.safeParse(input, { jitless: true }).data
      return given && input.source ? { index, given, order: { source: input.source, rules: this.rulesOf(given) } } : []
    })
    await this.weighing.pool.run({
      name: 'loadFiles',
      items: inBatches(files, Math.min(16, files.length / 64), () => 1),
      inputOf: (batch) => batch.map(({ order }) => order),
      take: (outcomes, batch) =>
        batch.forEach(({ index, given }, i) => {
          const weighed = outcomes[i]
          if (!weighed) return
          left.delete(index)
          this.reused += Number(weighed.reused)
          this.add(weighed, given)
          count()
        }),
    })
    return [...left].map((index) => inputs[index]!)
  }

  private async readHere(inputs: readonly Input[], count: () => void, { signal }: Supervision): Promise<void> {
    const faults: Fault[] = []
    const unplaced: Input[] = []
    const take = async (input: Input, lastChance: boolean): Promise<void> => {
      try {
        const whole = await input.read((site) => this.places.get(site))
        const given = validate(inputSchema, input, () => ({ file: whole.name }))
        this.add(weighInput(whole, this.rulesOf(given), this.weighing.pool.store.keep), given)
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

  private rulesOf({ kind, helmert, rename }: InputSettings): Rules {
    return { kind, helmert, rename, selection: this.weighing.selection, method: this.weighing.method }
  }

  private add(weighed: WeighedInput, { kind, name: input, frame }: InputSettings): void {
    const { pool, warnings } = this.weighing
    for (const warning of weighed.warnings) warnings.add(...warning)
    for (const site of weighed.excluded) this.excluded.set(site, (this.excluded.get(site) ?? 0) + 1)
    for (const from of weighed.renamesUsed) this.renamesUsed.add(from)
    for (const code of weighed.otherCodes) this.seen.add(code)
    for (const [site, place] of weighed.otherPlaces) if (!this.places.has(site)) this.places.set(site, place)
    if (weighed.equipment) this.equipment.add(weighed.equipment)
    for (const solution of weighed.solutions) {
      const { name, file, layout, weight, helmert, defect, epochs, positions, relative, labelText } = solution
      const { labels, codes } = this.labelsIn(labelText)
      if (!relative && !this.placed.has(labels)) this.notePlaces(labels, positions)
      const { first, last, mean } = spanOf(epochs)
      this.solutions.push({
        // Spelt out, since all must have one shape for the loops over points to be fast.
        name,
        file,
        input,
        kind,
        layout,
        helmert,
        relative,
        labels,
        epochs,
        positions,
        defect,
        weight,
        simulated: solution.simulated,
        pointCovariances: solution.pointCovariances,
        frame: frame ?? solution.frame,
        epoch: mean,
        simultaneous: first === last,
        codes: solution.repeats ? [...new Set(codes)] : codes,
        store: pool.store,
        coupled: weight.form === 'packed' || helmert !== '' || defect.length > 0,
      })
    }
  }

  private notePlaces(labels: SiteLabel[], positions: Float64Array): void {
    this.placed.add(labels)
    labels.forEach(({ site }, p) => this.places.has(site) || this.places.set(site, vectorAt(positions, p)))
  }

  private newLabels(text: string): Pick<WeightedSolution, 'labels' | 'codes'> {
    let last: SiteLabel
    const labels = this.labelsOfLines(text).map((label) => (last = label ?? last))
    return { labels, codes: labels.map(({ site }) => site) }
  }

  private newLabel(line: string): SiteLabel {
    const { site, pointCode, domes } = JSON.parse(line) as SiteLabel
    this.seen.add(site)
    return { site, pointCode, domes }
  }
}
