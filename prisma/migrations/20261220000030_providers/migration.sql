-- AlterTable
ALTER TABLE "provider_keys" ADD COLUMN     "kind" TEXT NOT NULL,
ADD COLUMN     "options" JSONB NOT NULL,
ALTER COLUMN "key_prefix" DROP NOT NULL;

-- CreateTable
CREATE TABLE "virtual_models" (
    "project_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "definition" JSONB NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "virtual_models_pkey" PRIMARY KEY ("project_id","name")
);

CALL keel_protect('virtual_models', 'SELECT, INSERT, UPDATE, DELETE');
