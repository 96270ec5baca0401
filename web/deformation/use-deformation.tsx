/** The map's tools for deformation: what each draws, does with a click, and shows beside the map. */
import { useMemo, type ReactNode } from 'react'
import { useQuery } from '../client/request'
import type { FieldSite, VelocityField } from '../field/field-data'
import { poleSitesIn, viewIn } from '../field/view-params'
import type { Bounds, Click } from '../map/map-controller'
import type { Overlay } from '../map/scene'
import { within } from '../map/use-map'
import { Await } from '../ui/states'
import { choiceIn, type SetParams } from '../ui/url-state'
import { halfWidthIn, PROFILE, profileEndsIn, STRAIN } from './deformation-data'
import { profileOverlay, ringOverlay, strainOverlay } from './overlays'
import { PolePanel, StrainPanel } from './panels'
import { ProfilePanel } from './profile-panel'

export const PANELS = [
  ['sites', 'Sites'],
  ['pole', 'Euler pole'],
  ['strain', 'Strain'],
  ['profile', 'Profile'],
] as const

interface Tool {
  name: (typeof PANELS)[number][0]
  overlay: Overlay | undefined
  onClick: (click: Click) => boolean
  panel: (sites: FieldSite[], bounds: Bounds | undefined) => ReactNode
}

export function useDeformation(field: VelocityField, all: FieldSite[], params: URLSearchParams, set: SetParams): Tool {
  const name = choiceIn(
    params,
    'tool',
    PANELS.map(([key]) => key),
  )
  const [from, to] = profileEndsIn(params)
  const adjustment = field.adjustment.id
  const strain = useQuery(STRAIN, name === 'strain' ? { adjustment, epoch: field.epoch } : null)
  const line = name === 'profile' && from && to ? { from, to, halfWidthKm: halfWidthIn(params) } : undefined
  const profile = useQuery(PROFILE, line ? { adjustment, ...viewIn(params), line } : null)
  const strained = strain.data?.velocityField
  const triangles =
    strained?.adjustment.id === adjustment && strained.epoch === field.epoch ? strained.strain : undefined
  const points = line && profile.data?.velocityField?.profile.points

  const overlay = useMemo(() => {
    const having = (codes: string[]): FieldSite[] => all.filter(({ code }) => codes.includes(code))
    if (name === 'strain') return triangles && strainOverlay(triangles, all)
    if (name === 'profile') return profileOverlay(profileEndsIn(params), having(points?.map(({ code }) => code) ?? []))
    return params.has('pole') ? ringOverlay(having(poleSitesIn(params))) : undefined
  }, [name, triangles, points, all, params])

  function onClick({ latitude, longitude, site }: Click): boolean {
    const place = `${latitude.toFixed(4)},${longitude.toFixed(4)}`
    if (name === 'profile') set(from && !to ? { b: place } : { a: place, b: null })
    if (name !== 'pole' || !site?.vector) return name === 'profile'
    const picked = poleSitesIn(params)
    set({
      pole: (picked.includes(site.code) ? picked.filter((code) => code !== site.code) : [...picked, site.code]).join(),
      fixed: null,
    })
    return true
  }

  const panel: Tool['panel'] = (sites, bounds) =>
    name === 'pole' ? (
      <PolePanel pole={field.eulerPole} inView={within(bounds, sites)} params={params} set={set} />
    ) : name === 'strain' ? (
      <Await query={strain} what="the strain rates">
        {() => <StrainPanel triangles={within(bounds, triangles ?? [])} />}
      </Await>
    ) : (
      <ProfilePanel query={line && profile} params={params} set={set} />
    )
  return { name, overlay, onClick, panel }
}
