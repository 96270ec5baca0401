import type { ReactNode } from 'react'
import type { AdjustedField, View } from '../field/field-data'
import type { Selection } from '../field/site-filter'
import type { Bounds } from '../../drawing/map/viewport'
import type { Click } from '../map/map-controller'
import type { Overlay } from '../../drawing/map/scene'
import type { FileGroup } from '../ui/export-menu'
import type { SetParams } from '../ui/url-state'

export interface ToolContext {
  /** A tool that is not chosen asks the server for nothing. */
  isChosen: boolean
  field: AdjustedField
  view: View
  selection: Selection
  params: URLSearchParams
  set: SetParams
}

/** One of the map's tools for deformation. */
export interface Tool {
  overlay: Overlay | undefined
  /** Returns whether it has dealt with the click. */
  onClick?: (click: Click) => boolean
  /** What it shows beside the map. */
  panel: (bounds: Bounds | undefined) => ReactNode
  files: (bounds: Bounds | undefined) => FileGroup[]
}
