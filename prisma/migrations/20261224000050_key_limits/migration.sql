-- AlterTable
ALTER TABLE "api_keys" ADD COLUMN "context" JSONB NOT NULL DEFAULT '{}',
ADD COLUMN "limits" JSONB,
ADD COLUMN "makers" UUID[] DEFAULT ARRAY[]::UUID[];

-- CreateTable
CREATE TABLE "derived_keys" (
    "project_id" UUID NOT NULL,
    "id" UUID NOT NULL,
    "root_id" UUID NOT NULL,
    "key_hash" TEXT NOT NULL,
    "line" JSON NOT NULL,
    "subject_type" TEXT,
    "subject_id" TEXT,
    "context" JSON NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,
    "revoked_at" TIMESTAMPTZ(3),

    CONSTRAINT "derived_keys_pkey" PRIMARY KEY ("project_id","id")
);

-- CreateIndex
CREATE INDEX "derived_keys_expires_at_idx" ON "derived_keys"("expires_at");

-- CreateIndex
CREATE UNIQUE INDEX "derived_keys_project_id_key_hash_key" ON "derived_keys"("project_id", "key_hash");

CALL keel_protect('derived_keys', 'SELECT, INSERT, UPDATE');
