/** Poles, strain rates and profiles as CSV. Each row names its epoch and its frame. */
import type { EulerPole, Profile, StrainTriangle } from '../domain/deformation.js'
import { csvLines, type Cell } from '../formats/csv.js'
import { isoOf, type Epoch } from '../geodesy/time.js'
import { mm, provenance, rounded, type Provenance } from '../report/cells.js'

export type Circumstances = Provenance & { epoch: Epoch }

function table<Row>(rows: readonly Row[], columns: Record<string, (row: Row) => Cell>, of: Circumstances): string {
  const cellsOf = (row: Row): Cell[] => Object.values(columns).map((cellOf) => cellOf(row))
  return csvLines([
    [...Object.keys(columns), 'epoch', 'frame', 'simulated'],
    ...rows.map((row) => [...cellsOf(row), isoOf(of.epoch), ...provenance(of)]),
  ])
}

const nanostrain = (rate: number): Cell => rounded(1e9 * rate, 3)

export const strainTable = (triangles: readonly StrainTriangle[], of: Circumstances): string =>
  table(
    triangles,
    {
      sites: ({ sites }) => sites.join(' '),
      longitude_deg: ({ longitude }) => rounded(longitude, 6),
      latitude_deg: ({ latitude }) => rounded(latitude, 6),
      greatest_nanostrain_yr: ({ greatest }) => nanostrain(greatest),
      sigma_greatest_nanostrain_yr: ({ greatestSigma }) => nanostrain(greatestSigma),
      least_nanostrain_yr: ({ least }) => nanostrain(least),
      sigma_least_nanostrain_yr: ({ leastSigma }) => nanostrain(leastSigma),
      azimuth_deg: ({ azimuthDeg }) => rounded(azimuthDeg, 2),
      sigma_azimuth_deg: ({ azimuthDegSigma }) => rounded(azimuthDegSigma, 2),
      dilatation_nanostrain_yr: ({ dilatation }) => nanostrain(dilatation),
      sigma_dilatation_nanostrain_yr: ({ dilatationSigma }) => nanostrain(dilatationSigma),
      shear_nanostrain_yr: ({ shear }) => nanostrain(shear),
      sigma_shear_nanostrain_yr: ({ shearSigma }) => nanostrain(shearSigma),
    },
    of,
  )

export const poleTable = (pole: EulerPole, of: Circumstances): string =>
  table(
    [pole],
    {
      sites: ({ sites }) => sites.join(' '),
      longitude_deg: ({ longitude }) => rounded(longitude, 4),
      latitude_deg: ({ latitude }) => rounded(latitude, 4),
      ellipse_major_deg: ({ ellipse }) => rounded(ellipse.semiMajor, 4),
      ellipse_minor_deg: ({ ellipse }) => rounded(ellipse.semiMinor, 4),
      ellipse_azimuth_deg: ({ ellipse }) => rounded(ellipse.azimuthDeg, 1),
      rate_deg_myr: ({ rateDegPerMyr }) => rounded(rateDegPerMyr, 6),
      sigma_rate_deg_myr: ({ rateSigmaDegPerMyr }) => rounded(rateSigmaDegPerMyr, 6),
      rotation_x_mas_yr: ({ rotation }) => rounded(rotation[0], 6),
      rotation_y_mas_yr: ({ rotation }) => rounded(rotation[1], 6),
      rotation_z_mas_yr: ({ rotation }) => rounded(rotation[2], 6),
      sigma_x_mas_yr: ({ rotationSigma }) => rounded(rotationSigma[0], 6),
      sigma_y_mas_yr: ({ rotationSigma }) => rounded(rotationSigma[1], 6),
      sigma_z_mas_yr: ({ rotationSigma }) => rounded(rotationSigma[2], 6),
      covariance_xy_mas2_yr2: ({ covariance }) => covariance[1],
      covariance_xz_mas2_yr2: ({ covariance }) => covariance[2],
      covariance_yz_mas2_yr2: ({ covariance }) => covariance[5],
      rms_mm_yr: ({ rms }) => mm(rms),
      residuals_over_sigma: ({ sigmaRatio }) => rounded(sigmaRatio, 2),
    },
    of,
  )

export const profileTable = ({ from, to, halfWidthKm, points }: Profile, of: Circumstances): string =>
  table(
    points,
    {
      site: ({ code }) => code,
      distance_km: ({ distanceKm }) => rounded(distanceKm, 3),
      offset_km: ({ offsetKm }) => rounded(offsetKm, 3),
      along_mm_yr: ({ along }) => mm(along),
      sigma_along_mm_yr: ({ alongSigma }) => mm(alongSigma),
      across_mm_yr: ({ across }) => mm(across),
      sigma_across_mm_yr: ({ acrossSigma }) => mm(acrossSigma),
      up_mm_yr: ({ up }) => mm(up),
      sigma_up_mm_yr: ({ upSigma }) => mm(upSigma),
      from_latitude_deg: () => from.latitude,
      from_longitude_deg: () => from.longitude,
      to_latitude_deg: () => to.latitude,
      to_longitude_deg: () => to.longitude,
      half_width_km: () => halfWidthKm,
    },
    of,
  )
