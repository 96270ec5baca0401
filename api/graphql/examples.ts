/** What the explorer opens with. A test runs each. */
export const EXAMPLES = [
  `# The velocity field in mm/yr. Press the play button, and see the other tabs.
query VelocityField {
  velocityField(frame: EURASIA, assume: ITRF2020) {
    frame
    adjustment { id outOfDate summary { simulated } }
    vectors {
      code
      latitude
      longitude
      velocity { east north up sigma { east north up } }
    }
  }
}
`,
  `query SiteParameters {
  sites(kind: PERMANENT, first: 1) {
    nodes {
      code
      description
      events { kind epoch cause state }
      estimate {
        position { epoch x y z frame }
        positionAt(epoch: "2005-01-01", frame: ETRF2000, assume: ITRF2020) { x y z sigma { east north up } }
        velocity { east north up }
        seasonal { periodDays amplitude { east north up } }
        events { kind epoch amplitude { east north up } }
        wrms { east north up }
      }
    }
  }
}
`,
  `query Series {
  sites(kind: EPOCH, first: 1) {
    nodes {
      code
      estimate {
        series(detrended: true) { epochs observed { east north up } sigma { east north up } }
      }
    }
  }
}
`,
  `query Campaigns {
  campaigns {
    name
    solutions {
      nodes {
        name
        fit { sigmaRatio transformation { translation { x y z } scale } }
      }
    }
  }
  currentAdjustment { outOfDate changesSince { description } }
}
`,
  `# Under Headers, put { "Authorization": "Bearer TOKEN" }.
mutation Adjust {
  startAdjustment(label: "From the explorer") { id status }
}
`,
]
