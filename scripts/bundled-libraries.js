/** The libraries that are built into dist/. Loading them file by file would take longer than a small adjustment does. */
export const BUNDLED = [
  'cli-progress',
  'commander',
  'csv-parse',
  'csv-stringify',
  'd3-random',
  'delaunator',
  'fastest-levenshtein',
  'fft.js',
  'quickselect',
  'tinyglobby',
  'yaml',
  'zod',
]
