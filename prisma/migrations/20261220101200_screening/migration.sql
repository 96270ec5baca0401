-- CreateEnum
CREATE TYPE "Verdict" AS ENUM ('KEEP', 'REJECT');

-- AlterTable
ALTER TABLE "Event" ADD COLUMN     "evidence" JSONB;

-- CreateTable
CREATE TABLE "Override" (
    "siteCode" TEXT NOT NULL,
    "epoch" TIMESTAMPTZ(3) NOT NULL,
    "verdict" "Verdict" NOT NULL,

    CONSTRAINT "Override_pkey" PRIMARY KEY ("siteCode","epoch")
);

-- CreateTable
CREATE TABLE "Findings" (
    "adjustmentId" INTEGER NOT NULL,
    "content" JSONB NOT NULL,

    CONSTRAINT "Findings_pkey" PRIMARY KEY ("adjustmentId")
);

-- AddForeignKey
ALTER TABLE "Findings" ADD CONSTRAINT "Findings_adjustmentId_fkey" FOREIGN KEY ("adjustmentId") REFERENCES "Adjustment"("id") ON DELETE CASCADE ON UPDATE CASCADE;
