/** A text that is centred over the lines from one place to another. */
export interface PlacedTag {
  text: string
  from: number
  to: number
}

/** Tags that would touch are joined into one, such as "3–6". A tag that moved aside would stand over another's line. */
export function layOutTags(
  lines: readonly { tag: string; at: number }[],
  widthOf: (text: string) => number,
): PlacedTag[] {
  const groups: Group[] = []
  const touch = (left: Group, right: Group): boolean =>
    centreOf(right) - centreOf(left) < (widthOf(textOf(left)) + widthOf(textOf(right))) / 2
  for (const { tag, at } of lines.toSorted((a, b) => a.at - b.at)) {
    let group: Group = { tags: [tag], from: at, to: at }
    while (groups.length > 0 && touch(groups.at(-1)!, group)) {
      const left = groups.pop()!
      group = { tags: [...left.tags, ...group.tags], from: left.from, to: group.to }
    }
    groups.push(group)
  }
  return groups.map((group) => ({ text: textOf(group), from: group.from, to: group.to }))
}

interface Group {
  tags: string[]
  from: number
  to: number
}

const centreOf = ({ from, to }: Group): number => (from + to) / 2
const textOf = ({ tags }: Group): string => (tags.length > 2 ? `${tags[0]}–${tags.at(-1)}` : tags.join())
