-- AlterTable
ALTER TABLE "Site" ADD COLUMN     "retired" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "StoredFile" ADD COLUMN     "withdrawal" JSONB,
ADD COLUMN     "withdrawnAt" TIMESTAMPTZ(3);

-- AlterTable
ALTER TABLE "Solution" ADD COLUMN     "excludedWithDataset" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "helmertInherited" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "replacedIds" INTEGER[] DEFAULT ARRAY[]::INTEGER[],
ADD COLUMN     "withdrawn" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "ReferenceFrame" ADD COLUMN     "withdrawn" BOOLEAN NOT NULL DEFAULT false;

-- CreateTable
CREATE TABLE "Correction" (
    "id" SERIAL NOT NULL,
    "description" TEXT NOT NULL,
    "madeAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "rows" JSONB NOT NULL,

    CONSTRAINT "Correction_pkey" PRIMARY KEY ("id")
);

-- A campaign or series with no solution in use is taken to have been excluded as a whole.
UPDATE "Solution" SET "excludedWithDataset" = true
WHERE NOT included AND "supersededById" IS NULL
  AND "datasetId" NOT IN (SELECT "datasetId" FROM "Solution" WHERE included AND "supersededById" IS NULL);
