-- AlterTable
ALTER TABLE "Adjustment" ADD COLUMN     "trialOfId" INTEGER,
ADD COLUMN     "trialWithout" TEXT;

-- CreateTable
CREATE TABLE "OccupationOverride" (
    "id" SERIAL NOT NULL,
    "siteCode" TEXT NOT NULL,
    "epoch" TIMESTAMPTZ(3) NOT NULL,
    "correctionMm" DOUBLE PRECISION[],
    "rejected" TEXT[],
    "kept" BOOLEAN NOT NULL,

    CONSTRAINT "OccupationOverride_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "OccupationOverride_siteCode_idx" ON "OccupationOverride"("siteCode");
