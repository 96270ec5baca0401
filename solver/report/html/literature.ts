/** The works that a paragraph of methods can cite. */

export interface Work {
  /** As the text cites it. */
  citation: string
  entry: string
  doi?: string
}

/** In the order of a list of references. */
const WORKS = {
  ITRF2008: {
    citation: 'Altamimi et al., 2011',
    entry:
      'Altamimi, Z., Collilieux, X. and Métivier, L. (2011). ITRF2008: an improved solution of the international ' +
      'terrestrial reference frame. Journal of Geodesy, 85, 457–473.',
    doi: '10.1007/s00190-011-0444-4',
  },
  platesOfITRF2020: {
    citation: 'Altamimi, Métivier et al., 2023',
    entry:
      'Altamimi, Z., Métivier, L., Rebischung, P., Collilieux, X., Chanard, K. and Barnéoud, J. (2023). ITRF2020 plate ' +
      'motion model. Geophysical Research Letters, 50(24), e2023GL106373.',
    doi: '10.1029/2023GL106373',
  },
  platesOfITRF2014: {
    citation: 'Altamimi et al., 2017',
    entry:
      'Altamimi, Z., Métivier, L., Rebischung, P., Rouby, H. and Collilieux, X. (2017). ITRF2014 plate motion model. ' +
      'Geophysical Journal International, 209(3), 1906–1912.',
    doi: '10.1093/gji/ggx136',
  },
  ITRF2020: {
    citation: 'Altamimi, Rebischung et al., 2023',
    entry:
      'Altamimi, Z., Rebischung, P., Collilieux, X., Métivier, L. and Chanard, K. (2023). ITRF2020: an augmented ' +
      'reference frame refining the modeling of nonlinear station motions. Journal of Geodesy, 97, 47.',
    doi: '10.1007/s00190-023-01738-w',
  },
  ITRF2014: {
    citation: 'Altamimi et al., 2016',
    entry:
      'Altamimi, Z., Rebischung, P., Métivier, L. and Collilieux, X. (2016). ITRF2014: A new release of the ' +
      'International Terrestrial Reference Frame modeling nonlinear station motions. Journal of Geophysical Research: ' +
      'Solid Earth, 121(8), 6109–6131.',
    doi: '10.1002/2016JB013098',
  },
  snooping: {
    citation: 'Baarda, 1968',
    entry:
      'Baarda, W. (1968). A testing procedure for use in geodetic networks. Publications on Geodesy, New Series, 2(5). ' +
      'Netherlands Geodetic Commission, Delft.',
  },
  midas: {
    citation: 'Blewitt et al., 2016',
    entry:
      'Blewitt, G., Kreemer, C., Hammond, W. C. and Gazeaux, J. (2016). MIDAS robust trend estimator for accurate GPS ' +
      'station velocities without step detection. Journal of Geophysical Research: Solid Earth, 121(3), 2054–2068.',
    doi: '10.1002/2015JB012552',
  },
  varianceComponents: {
    citation: 'Förstner, 1979',
    entry:
      'Förstner, W. (1979). Ein Verfahren zur Schätzung von Varianz- und Kovarianzkomponenten. Allgemeine ' +
      'Vermessungs-Nachrichten, 86, 446–453.',
  },
  model: {
    citation: 'Hefty et al., 2004',
    entry:
      'Hefty, J., Kováč, M. and Igondová, M. (2004). Integration of epoch-wise GPS measurement campaigns into a ' +
      'permanent reference frame. Acta Geodynamica et Geomaterialia, 1(3).',
  },
  colouredNoise: {
    citation: 'Williams, 2003',
    entry:
      'Williams, S. D. P. (2003). The effect of coloured noise on the uncertainties of rates estimated from geodetic ' +
      'time series. Journal of Geodesy, 76(9–10), 483–494.',
    doi: '10.1007/s00190-002-0283-4',
  },
} satisfies Record<string, Work>

export type Topic = keyof typeof WORKS

export const isTopic = (name: string): name is Topic => Object.hasOwn(WORKS, name)

/** Keeps what a text has cited, so that its references are just those. */
export class Citations {
  private readonly cited = new Set<Work>()

  /** Returns the citation in its brackets. */
  of(topic: Topic): string {
    this.cited.add(WORKS[topic])
    return `(${WORKS[topic].citation})`
  }

  get works(): Work[] {
    return Object.values(WORKS).filter((work) => this.cited.has(work))
  }
}
