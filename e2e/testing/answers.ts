import { resultOf } from './server.js'

const ENU = '{ east north up }'

/** Something of everything that a catalogue holds. */
export async function answersOf(server) {
  const all = await server.ask(`{
    sites { nodes { code kind description events { id kind epoch cause state } equipment { model installedAt } overrides { epoch verdict }
      estimate { series { times residual ${ENU} } velocity(frame: EURASIA, relativeTo: "P001") { east sigma ${ENU} } } } }
    solutions(first: 1000) { nodes { id name sha256 included dataset { name } } }
    currentAdjustment { id pinned label outOfDate } publishedFields { name } }`)
  return { ...all, result: await resultOf(server, all.currentAdjustment.id) }
}
