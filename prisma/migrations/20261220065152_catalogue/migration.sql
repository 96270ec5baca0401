-- CreateSchema
CREATE SCHEMA IF NOT EXISTS "public";

-- CreateEnum
CREATE TYPE "SiteKind" AS ENUM ('PERMANENT', 'EPOCH');

-- CreateEnum
CREATE TYPE "EquipmentKind" AS ENUM ('RECEIVER', 'ANTENNA');

-- CreateEnum
CREATE TYPE "EventKind" AS ENUM ('STEP', 'PULSE', 'RAMP', 'VELOCITY', 'POLYNOMIAL', 'LOG', 'EXP', 'EXCLUDE');

-- CreateEnum
CREATE TYPE "EventState" AS ENUM ('PROPOSED', 'ACCEPTED', 'DISMISSED');

-- CreateEnum
CREATE TYPE "DatasetKind" AS ENUM ('PERMANENT', 'CAMPAIGN');

-- CreateEnum
CREATE TYPE "SolutionLayout" AS ENUM ('NETWORK', 'SERIES');

-- CreateEnum
CREATE TYPE "AdjustmentStatus" AS ENUM ('QUEUED', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELLED');

-- CreateTable
CREATE TABLE "Site" (
    "code" TEXT NOT NULL,
    "name" TEXT,
    "description" TEXT,
    "domes" TEXT,
    "pointCode" TEXT,
    "country" TEXT,
    "kind" "SiteKind" NOT NULL,
    "simulated" BOOLEAN NOT NULL,
    "latitude" DOUBLE PRECISION NOT NULL,
    "longitude" DOUBLE PRECISION NOT NULL,
    "height" DOUBLE PRECISION NOT NULL,
    "seenAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Site_pkey" PRIMARY KEY ("code")
);

-- CreateTable
CREATE TABLE "Equipment" (
    "id" SERIAL NOT NULL,
    "siteCode" TEXT NOT NULL,
    "kind" "EquipmentKind" NOT NULL,
    "model" TEXT NOT NULL,
    "serialNumber" TEXT,
    "firmware" TEXT,
    "radome" TEXT,
    "eccentricity" DOUBLE PRECISION[],
    "installedAt" TIMESTAMPTZ(3) NOT NULL,
    "removedAt" TIMESTAMPTZ(3),
    "source" TEXT NOT NULL,

    CONSTRAINT "Equipment_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Event" (
    "id" SERIAL NOT NULL,
    "siteCode" TEXT NOT NULL,
    "pointCode" TEXT,
    "kind" "EventKind" NOT NULL,
    "epoch" TIMESTAMPTZ(3),
    "end" TIMESTAMPTZ(3),
    "tauDays" DOUBLE PRECISION,
    "degree" INTEGER,
    "cause" TEXT,
    "source" TEXT NOT NULL,
    "state" "EventState" NOT NULL,
    "fromGlobalList" BOOLEAN NOT NULL DEFAULT false,
    "importedAs" TEXT,

    CONSTRAINT "Event_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Dataset" (
    "id" SERIAL NOT NULL,
    "kind" "DatasetKind" NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT,

    CONSTRAINT "Dataset_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "StoredFile" (
    "sha256" TEXT NOT NULL,
    "contentSha256" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "bytes" INTEGER NOT NULL,
    "importedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "StoredFile_pkey" PRIMARY KEY ("sha256")
);

-- CreateTable
CREATE TABLE "Solution" (
    "id" SERIAL NOT NULL,
    "name" TEXT NOT NULL,
    "fileSha256" TEXT NOT NULL,
    "datasetId" INTEGER NOT NULL,
    "layout" "SolutionLayout" NOT NULL,
    "epoch" TIMESTAMPTZ(3) NOT NULL,
    "firstEpoch" TIMESTAMPTZ(3) NOT NULL,
    "lastEpoch" TIMESTAMPTZ(3) NOT NULL,
    "siteCodes" TEXT[],
    "points" INTEGER NOT NULL,
    "helmert" TEXT,
    "removeConstraints" BOOLEAN NOT NULL,
    "rename" JSONB NOT NULL,
    "simulated" BOOLEAN NOT NULL,
    "warnings" TEXT[],
    "included" BOOLEAN NOT NULL DEFAULT true,
    "supersededById" INTEGER,

    CONSTRAINT "Solution_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ReferenceFrame" (
    "id" SERIAL NOT NULL,
    "name" TEXT NOT NULL,
    "frame" TEXT,
    "fileSha256" TEXT NOT NULL,
    "siteCodes" TEXT[],

    CONSTRAINT "ReferenceFrame_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SavedSettings" (
    "id" SERIAL NOT NULL,
    "name" TEXT NOT NULL,
    "isDefault" BOOLEAN,
    "values" JSONB NOT NULL,
    "referenceId" INTEGER,
    "adjustAfterImport" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "SavedSettings_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Adjustment" (
    "id" SERIAL NOT NULL,
    "label" TEXT,
    "status" "AdjustmentStatus" NOT NULL DEFAULT 'QUEUED',
    "pinned" BOOLEAN,
    "requestedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "startedAt" TIMESTAMPTZ(3),
    "finishedAt" TIMESTAMPTZ(3),
    "settings" JSONB NOT NULL,
    "referenceId" INTEGER,
    "fromDefault" BOOLEAN NOT NULL,
    "settingsName" TEXT,
    "attempt" INTEGER NOT NULL DEFAULT 0,
    "crashes" INTEGER NOT NULL DEFAULT 0,
    "heartbeatAt" TIMESTAMPTZ(3),
    "progress" JSONB,
    "error" TEXT,
    "version" TEXT,
    "summary" JSONB,
    "arrayFile" TEXT,

    CONSTRAINT "Adjustment_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Provenance" (
    "adjustmentId" INTEGER NOT NULL,
    "inputs" JSONB NOT NULL,

    CONSTRAINT "Provenance_pkey" PRIMARY KEY ("adjustmentId")
);

-- CreateTable
CREATE TABLE "Estimate" (
    "adjustmentId" INTEGER NOT NULL,
    "siteCode" TEXT NOT NULL,
    "values" JSONB NOT NULL,
    "velocityCovariance" DOUBLE PRECISION[],
    "arrays" JSONB NOT NULL,

    CONSTRAINT "Estimate_pkey" PRIMARY KEY ("adjustmentId","siteCode")
);

-- CreateTable
CREATE TABLE "Fit" (
    "adjustmentId" INTEGER NOT NULL,
    "solutionId" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "values" JSONB NOT NULL,

    CONSTRAINT "Fit_pkey" PRIMARY KEY ("adjustmentId","solutionId")
);

-- CreateIndex
CREATE UNIQUE INDEX "Equipment_siteCode_kind_installedAt_key" ON "Equipment"("siteCode", "kind", "installedAt");

-- CreateIndex
CREATE UNIQUE INDEX "Event_importedAs_key" ON "Event"("importedAs");

-- CreateIndex
CREATE INDEX "Event_siteCode_idx" ON "Event"("siteCode");

-- CreateIndex
CREATE UNIQUE INDEX "Dataset_kind_name_key" ON "Dataset"("kind", "name");

-- CreateIndex
CREATE UNIQUE INDEX "StoredFile_contentSha256_key" ON "StoredFile"("contentSha256");

-- CreateIndex
CREATE UNIQUE INDEX "Solution_fileSha256_key" ON "Solution"("fileSha256");

-- CreateIndex
CREATE INDEX "Solution_epoch_id_idx" ON "Solution"("epoch", "id");

-- CreateIndex
CREATE INDEX "Solution_datasetId_idx" ON "Solution"("datasetId");

-- CreateIndex
CREATE INDEX "Solution_siteCodes_idx" ON "Solution" USING GIN ("siteCodes");

-- CreateIndex
CREATE UNIQUE INDEX "ReferenceFrame_fileSha256_key" ON "ReferenceFrame"("fileSha256");

-- CreateIndex
CREATE UNIQUE INDEX "SavedSettings_name_key" ON "SavedSettings"("name");

-- CreateIndex
CREATE UNIQUE INDEX "SavedSettings_isDefault_key" ON "SavedSettings"("isDefault");

-- CreateIndex
CREATE UNIQUE INDEX "Adjustment_pinned_key" ON "Adjustment"("pinned");

-- CreateIndex
CREATE INDEX "Adjustment_status_id_idx" ON "Adjustment"("status", "id");

-- CreateIndex
CREATE INDEX "Fit_solutionId_idx" ON "Fit"("solutionId");

-- AddForeignKey
ALTER TABLE "Equipment" ADD CONSTRAINT "Equipment_siteCode_fkey" FOREIGN KEY ("siteCode") REFERENCES "Site"("code") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Solution" ADD CONSTRAINT "Solution_fileSha256_fkey" FOREIGN KEY ("fileSha256") REFERENCES "StoredFile"("sha256") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Solution" ADD CONSTRAINT "Solution_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Solution" ADD CONSTRAINT "Solution_supersededById_fkey" FOREIGN KEY ("supersededById") REFERENCES "Solution"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ReferenceFrame" ADD CONSTRAINT "ReferenceFrame_fileSha256_fkey" FOREIGN KEY ("fileSha256") REFERENCES "StoredFile"("sha256") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SavedSettings" ADD CONSTRAINT "SavedSettings_referenceId_fkey" FOREIGN KEY ("referenceId") REFERENCES "ReferenceFrame"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Adjustment" ADD CONSTRAINT "Adjustment_referenceId_fkey" FOREIGN KEY ("referenceId") REFERENCES "ReferenceFrame"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Provenance" ADD CONSTRAINT "Provenance_adjustmentId_fkey" FOREIGN KEY ("adjustmentId") REFERENCES "Adjustment"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Estimate" ADD CONSTRAINT "Estimate_adjustmentId_fkey" FOREIGN KEY ("adjustmentId") REFERENCES "Adjustment"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Estimate" ADD CONSTRAINT "Estimate_siteCode_fkey" FOREIGN KEY ("siteCode") REFERENCES "Site"("code") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Fit" ADD CONSTRAINT "Fit_adjustmentId_fkey" FOREIGN KEY ("adjustmentId") REFERENCES "Adjustment"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Fit" ADD CONSTRAINT "Fit_solutionId_fkey" FOREIGN KEY ("solutionId") REFERENCES "Solution"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
