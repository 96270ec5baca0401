import { groupBy } from './group-by.js'

/** Splits items into the groups that a set of links holds together. Groups and their items keep the given order. */
export function connectedGroups<Item>(items: readonly Item[], links: Iterable<readonly Item[]>): Item[][] {
  const parent = new Map(items.map((item) => [item, item]))
  const rootOf = (item: Item): Item => {
    let root = item
    while (parent.get(root) !== root) {
      parent.set(root, parent.get(parent.get(root)!)!)
      root = parent.get(root)!
    }
    return root
  }
  let count = items.length
  for (const linked of links) {
    if (count === 1) break
    const root = linked.length > 0 ? rootOf(linked[0]!) : undefined
    for (const item of linked) {
      const own = rootOf(item)
      if (own === root) continue
      parent.set(own, root!)
      count--
    }
  }

  return [...groupBy(items, rootOf).values()]
}
