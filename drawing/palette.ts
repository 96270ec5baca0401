/** The hues are from the Okabe-Ito set, which colour-blind readers can tell apart. */
const light = {
  ink: '#17212b',
  muted: '#56626e',
  paper: '#ffffff',
  grid: '#e3e7eb',
  sea: '#dce9f2',
  land: '#f8f7f2',
  coast: '#93a9b8',
  border: '#bdb7aa',
  graticule: '#8796a340',
  permanent: '#12355b',
  epoch: '#c24e00',
  point: '#2a7ab8',
  model: '#17212b',
  event: '#8e3b86',
  third: '#00835f',
  outlier: '#d0021b',
}

export type Palette = typeof light

const dark: Palette = {
  ink: '#e6ebf0',
  muted: '#9daab7',
  paper: '#161d25',
  grid: '#2a343f',
  sea: '#0d141c',
  land: '#1e2731',
  coast: '#4a5d6e',
  border: '#4b5561',
  graticule: '#9daab726',
  permanent: '#cfe6ff',
  epoch: '#ffa94d',
  point: '#56b4e9',
  model: '#f4f6f8',
  event: '#e39bd6',
  third: '#3cc9a0',
  outlier: '#ff6b6b',
}

export const PALETTES = { light, dark }
