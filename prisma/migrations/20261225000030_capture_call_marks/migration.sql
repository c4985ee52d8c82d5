ALTER TABLE "captures" ADD COLUMN "call_marks" TEXT[] DEFAULT ARRAY[]::TEXT[];
