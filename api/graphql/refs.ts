/** The object types that refer to each other. Each gets its fields in types/. */
import type { CampaignFit } from '../catalogue/campaign-results.js'
import type { DatasetSummary } from '../catalogue/datasets.js'
import type { Estimate, Fit } from '../catalogue/results.js'
import type { Adjustment, Equipment, Event, ReferenceFrame, Site, Solution } from '../catalogue/rows.js'
import { builder } from './builder.js'
import { connectionOf } from './pages.js'

export const SiteRef = builder.objectRef<Site>('Site')
export const EquipmentRef = builder.objectRef<Equipment>('Equipment')
export const EventRef = builder.objectRef<Event>('Event')
export const DatasetRef = builder.objectRef<DatasetSummary>('Dataset')
export const SolutionRef = builder.objectRef<Solution>('Solution')
export const ReferenceRef = builder.objectRef<ReferenceFrame>('ReferenceFrame')
export const AdjustmentRef = builder.objectRef<Adjustment>('Adjustment')
export const EstimateRef = builder.objectRef<Estimate>('Estimate')
export const FitRef = builder.objectRef<Fit>('Fit')
export const CampaignFitRef = builder.objectRef<CampaignFit>('CampaignFit')

export const SolutionConnection = connectionOf(SolutionRef)
