import type { Transaction } from './catalogue.js'

/**
 * An epoch site is set up anew at each occupation, so a logged change of its set-up is only a proposal. Sites can arrive
 * after their equipment and can change their kind, so this follows every such change. What a user has edited stays.
 */
export async function settleSetUpChanges(tx: Transaction): Promise<void> {
  await tx.$executeRaw`
    UPDATE "Event" SET state = (CASE state WHEN 'ACCEPTED' THEN 'PROPOSED' ELSE 'ACCEPTED' END)::"EventState"
    FROM "Site"
    WHERE "setUpOnly" AND code = "siteCode"
      AND state = (CASE "Site".kind WHEN 'EPOCH' THEN 'ACCEPTED' ELSE 'PROPOSED' END)::"EventState"`
}
