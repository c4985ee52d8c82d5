ALTER TABLE "signing_keys" ADD COLUMN "reserved_until" TIMESTAMPTZ(3), ADD COLUMN "revoked_at" TIMESTAMPTZ(3);

CREATE UNIQUE INDEX "signing_keys_one_open" ON "signing_keys"("purpose") WHERE "valid_to" IS NULL;

ALTER TABLE "exports"
    DROP COLUMN "sequence_number",
    ADD COLUMN "compressed" BOOLEAN NOT NULL,
    ADD COLUMN "attempts" INTEGER NOT NULL DEFAULT 0,
    ADD COLUMN "run_after" TIMESTAMPTZ(3);

CREATE INDEX "exports_unfinished" ON "exports"("run_after") WHERE "run_after" IS NOT NULL;

GRANT DELETE ON "exports" TO keel_app;

CREATE TABLE "checkpoints" (
    "project_id" UUID NOT NULL,
    "id" UUID NOT NULL,
    "sequence_number" BIGINT NOT NULL,
    "computed_at" TIMESTAMPTZ(3) NOT NULL,
    "signed" JSON NOT NULL,
    "tsa_receipt" JSON,
    "published_to" TEXT[],
    "anchor_attempts" INTEGER NOT NULL DEFAULT 0,
    "anchor_after" TIMESTAMPTZ(3),
    "anchor_error" TEXT,

    CONSTRAINT "checkpoints_pkey" PRIMARY KEY ("project_id","id")
);

CREATE INDEX "checkpoints_project_id_sequence_number_idx" ON "checkpoints"("project_id", "sequence_number");

CREATE INDEX "checkpoints_unanchored" ON "checkpoints"("anchor_after") WHERE "anchor_after" IS NOT NULL;

-- The application may note how far publication has come, but not change what was signed.
CALL keel_protect(
    'checkpoints',
    'SELECT, INSERT, UPDATE (tsa_receipt, published_to, anchor_attempts, anchor_after, anchor_error)'
);
