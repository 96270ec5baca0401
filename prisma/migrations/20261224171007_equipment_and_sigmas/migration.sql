-- AlterTable
ALTER TABLE "Equipment" ADD COLUMN     "azimuth" DOUBLE PRECISION;

-- AlterTable
ALTER TABLE "Event" ADD COLUMN     "setUpOnly" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "Solution" ADD COLUMN     "sigmaMm" JSONB;

-- Imported steps of the set-up alone that nobody has moved. At an epoch site they are a tripod's, and become proposals.
UPDATE "Event" SET "setUpOnly" = true
WHERE kind = 'STEP' AND state = 'ACCEPTED' AND origin IN ('log', 'table') AND cause ~ '^(antenna number|eccentricity) '
  AND "importedAs" LIKE '%,"STEP",' || (extract(EPOCH FROM epoch) * 1000)::bigint || ',%';

UPDATE "Event" SET state = 'PROPOSED'
WHERE "setUpOnly" AND "siteCode" IN (SELECT code FROM "Site" WHERE kind = 'EPOCH');
