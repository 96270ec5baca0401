-- CreateEnum
CREATE TYPE "CompanionKind" AS ENUM ('VELOCITIES', 'POST_SEISMIC');

-- DropForeignKey
ALTER TABLE "Equipment" DROP CONSTRAINT "Equipment_siteCode_fkey";

-- AlterTable
ALTER TABLE "Equipment" ADD COLUMN     "lastSeenAt" TIMESTAMPTZ(3),
ADD COLUMN     "origin" TEXT NOT NULL DEFAULT 'declared';

-- AlterTable
ALTER TABLE "Event" ADD COLUMN     "origin" TEXT NOT NULL DEFAULT 'declared';

-- AlterTable
ALTER TABLE "Solution" ADD COLUMN     "frame" TEXT,
ADD COLUMN     "positions" JSONB;

-- AlterTable
ALTER TABLE "ReferenceFrame" ADD COLUMN     "fieldOnly" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "Fit" DROP CONSTRAINT "Fit_pkey",
ADD CONSTRAINT "Fit_pkey" PRIMARY KEY ("adjustmentId", "position");

-- CreateTable
CREATE TABLE "Companion" (
    "id" SERIAL NOT NULL,
    "kind" "CompanionKind" NOT NULL,
    "name" TEXT NOT NULL,
    "frame" TEXT,
    "fileSha256" TEXT NOT NULL,
    "referenceIds" INTEGER[],

    CONSTRAINT "Companion_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "Companion_fileSha256_key" ON "Companion"("fileSha256");

-- AddForeignKey
ALTER TABLE "Companion" ADD CONSTRAINT "Companion_fileSha256_fkey" FOREIGN KEY ("fileSha256") REFERENCES "StoredFile"("sha256") ON DELETE RESTRICT ON UPDATE CASCADE;
