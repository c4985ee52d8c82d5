ALTER TABLE "permit_states" ADD COLUMN "held_at" TIMESTAMPTZ(3),
    ADD COLUMN "hold_tokens" BIGINT NOT NULL,
    ADD COLUMN "last_sequence_number" BIGINT NOT NULL,
    ADD COLUMN "review_expires_at" TIMESTAMPTZ(3),
    ADD COLUMN "reviews" JSON,
    ADD COLUMN "usage_report" JSON;

CREATE TABLE "counters" (
    "project_id" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "meter" TEXT NOT NULL,
    "scope" TEXT NOT NULL,
    "buckets" JSON NOT NULL,
    "used" BIGINT NOT NULL,
    "expires_at" TIMESTAMPTZ(3),

    CONSTRAINT "counters_pkey" PRIMARY KEY ("project_id","key")
);

CREATE TABLE "budget_envelopes" (
    "project_id" UUID NOT NULL,
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "total_micros" BIGINT NOT NULL,
    "is_active" BOOLEAN NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "budget_envelopes_pkey" PRIMARY KEY ("project_id","id")
);

CREATE TABLE "project_prices" (
    "project_id" UUID NOT NULL,
    "id" UUID NOT NULL,
    "provider" TEXT NOT NULL,
    "model" TEXT NOT NULL,
    "rates" JSON NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "project_prices_pkey" PRIMARY KEY ("project_id","id")
);

CREATE TABLE "permit_idempotency_keys" (
    "project_id" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "permit_id" UUID NOT NULL,

    CONSTRAINT "permit_idempotency_keys_pkey" PRIMARY KEY ("project_id","key")
);

CREATE TABLE "permit_evidence" (
    "project_id" UUID NOT NULL,
    "id" UUID NOT NULL,
    "permit_id" UUID NOT NULL,
    "evidence_type" TEXT NOT NULL,
    "evidence_value" TEXT NOT NULL,
    "label" TEXT,
    "attached_by" TEXT NOT NULL,
    "attached_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "permit_evidence_pkey" PRIMARY KEY ("project_id","id")
);

CREATE TABLE "callback_keys" (
    "project_id" UUID NOT NULL,
    "key_id" TEXT NOT NULL,
    "public_key" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "revoked_at" TIMESTAMPTZ(3),

    CONSTRAINT "callback_keys_pkey" PRIMARY KEY ("project_id","key_id")
);

CREATE TABLE "policy_versions" (
    "project_id" UUID NOT NULL,
    "policy_id" UUID NOT NULL,
    "version" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "policy_json" JSON NOT NULL,
    "is_active" BOOLEAN NOT NULL,
    "actor_type" TEXT NOT NULL,
    "actor_id" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "policy_versions_pkey" PRIMARY KEY ("project_id","policy_id","version")
);

CREATE TABLE "project_overrides" (
    "project_id" UUID NOT NULL,
    "version" INTEGER NOT NULL,
    "values" JSON NOT NULL,

    CONSTRAINT "project_overrides_pkey" PRIMARY KEY ("project_id")
);

CREATE UNIQUE INDEX "project_prices_project_id_provider_model_key" ON "project_prices"("project_id", "provider", "model");

CREATE INDEX "permit_evidence_project_id_permit_id_id_idx" ON "permit_evidence"("project_id", "permit_id", "id");

CREATE INDEX "permits_project_id_request_id_idx" ON "permits"("project_id", "request_id");

CREATE INDEX "permits_project_id_subject_id_sequence_number_idx" ON "permits"("project_id", "subject_id", "sequence_number");

-- Partial, so that an ordinary allowed call writes to none of them.
CREATE INDEX "permits_children" ON "permits"("project_id", "parent_permit_id") WHERE "parent_permit_id" IS NOT NULL;
CREATE INDEX "permit_states_open_reviews" ON "permit_states"("review_expires_at") WHERE "review_expires_at" IS NOT NULL;
CREATE INDEX "permit_states_challenged" ON "permit_states"("project_id", "permit_id") WHERE "reviews" IS NOT NULL;
CREATE INDEX "permit_states_denied" ON "permit_states"("project_id", "permit_id") WHERE "decision" = 'deny';

CALL keel_protect('policy_versions', 'SELECT, INSERT');
CALL keel_protect('permit_idempotency_keys', 'SELECT, INSERT');
CALL keel_protect('permit_evidence', 'SELECT, INSERT');
CALL keel_protect('budget_envelopes', 'SELECT, INSERT, UPDATE');
CALL keel_protect('callback_keys', 'SELECT, INSERT, UPDATE');
CALL keel_protect('project_overrides', 'SELECT, INSERT, UPDATE');
CALL keel_protect('counters', 'SELECT, INSERT, UPDATE, DELETE');
CALL keel_protect('project_prices', 'SELECT, INSERT, UPDATE, DELETE');
