/** The labels of a solution's points. They travel between threads and into the cache as one text, which is cheap to copy. */
import type { SiteLabel } from '../../domain/records.js'

/** Stands for the label of the point before, which in a station's series is that of nearly every point. */
const SAME_AGAIN = ''

const isSameLabel = (a: SiteLabel, b: SiteLabel | undefined): boolean =>
  a.site === b?.site && a.pointCode === b.pointCode && a.domes === b.domes

/** A line of JSON for each point. */
export function packLabels(labels: readonly SiteLabel[]): string {
  const lineOf = ({ site, pointCode, domes }: SiteLabel): string => JSON.stringify([site, pointCode, domes])
  return labels.map((label, p) => (isSameLabel(label, labels[p - 1]) ? SAME_AGAIN : lineOf(label))).join('\n')
}

/** The distinct labels of an adjustment, so that its millions of points need no object each. */
export class SiteLabels {
  private readonly byLine = new Map<string, SiteLabel>()

  /** Equal labels are one object. */
  unpack(text: string): SiteLabel[] {
    const labels: SiteLabel[] = []
    for (const line of text.split('\n')) labels.push(line === SAME_AGAIN ? labels.at(-1)! : this.labelOf(line))
    return labels
  }

  codes(): string[] {
    return [...this.byLine.values()].map(({ site }) => site)
  }

  private labelOf(line: string): SiteLabel {
    const known = this.byLine.get(line)
    if (known) return known
    const [site, pointCode, domes] = JSON.parse(line) as [string, string | null, string | null]
    const label = { site, pointCode: pointCode ?? undefined, domes: domes ?? undefined }
    this.byLine.set(line, label)
    return label
  }
}
