-- AlterTable
ALTER TABLE "Event" ADD COLUMN     "automatic" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "kept" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "lapsed" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "velocityEffect" DOUBLE PRECISION[] DEFAULT ARRAY[]::DOUBLE PRECISION[];

-- AlterTable
ALTER TABLE "Override" DROP CONSTRAINT "Override_pkey",
ADD COLUMN     "id" SERIAL NOT NULL,
ADD COLUMN     "solutionId" INTEGER,
ADD CONSTRAINT "Override_pkey" PRIMARY KEY ("id");

-- CreateIndex
CREATE INDEX "Override_siteCode_idx" ON "Override"("siteCode");
