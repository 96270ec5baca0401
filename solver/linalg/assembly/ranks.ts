/** The value that sorting `count` numbers would put at `rank`, by Hoare's selection. It reorders them. */
export function ranked(values: usize, count: i32, rank: i32): f64 {
  for (let low = 0, high = count - 1; low < high;) {
    const pivot = load<f64>(values + 8 * rank)
    let i = low
    let j = high
    while (i <= j) {
      while (load<f64>(values + 8 * i) < pivot) i++
      while (load<f64>(values + 8 * j) > pivot) j--
      if (i > j) break
      const value = load<f64>(values + 8 * i)
      store<f64>(values + 8 * i++, load<f64>(values + 8 * j))
      store<f64>(values + 8 * j--, value)
    }
    if (j < rank) low = i
    if (i > rank) high = j
  }
  return load<f64>(values + 8 * rank)
}
