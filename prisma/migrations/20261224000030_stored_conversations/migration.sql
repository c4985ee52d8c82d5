-- CreateTable
CREATE TABLE "stored_turns" (
    "project_id" UUID NOT NULL,
    "id" TEXT NOT NULL,
    "parent_id" TEXT,
    "sealed_items" BYTEA NOT NULL,
    "sealed_reply" BYTEA,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "stored_turns_pkey" PRIMARY KEY ("project_id","id")
);

-- CreateTable
CREATE TABLE "stored_ids" (
    "project_id" UUID NOT NULL,
    "id" TEXT NOT NULL,
    "key_id" UUID NOT NULL,
    "turn_id" TEXT NOT NULL,
    "holder" TEXT,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "stored_ids_pkey" PRIMARY KEY ("project_id","id","key_id")
);

-- CreateIndex
CREATE INDEX "stored_turns_project_id_parent_id_idx" ON "stored_turns"("project_id", "parent_id");

-- CreateIndex
CREATE INDEX "stored_turns_expires_at_idx" ON "stored_turns"("expires_at");

-- CreateIndex
CREATE INDEX "stored_ids_expires_at_idx" ON "stored_ids"("expires_at");

CALL keel_protect('stored_turns', 'SELECT, INSERT, UPDATE, DELETE');
CALL keel_protect('stored_ids', 'SELECT, INSERT, UPDATE, DELETE');
