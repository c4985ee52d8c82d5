-- CreateTable
CREATE TABLE "model_aliases" (
    "project_id" UUID NOT NULL,
    "id" UUID NOT NULL,
    "alias" TEXT NOT NULL,
    "provider" TEXT NOT NULL,
    "model_id" TEXT NOT NULL,
    "priority" INTEGER NOT NULL,
    "is_active" BOOLEAN NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "model_aliases_pkey" PRIMARY KEY ("project_id","id")
);

-- CreateTable
CREATE TABLE "idempotent_calls" (
    "project_id" UUID NOT NULL,
    "id" TEXT NOT NULL,
    "fingerprint" TEXT NOT NULL,
    "request_id" TEXT NOT NULL,
    "sealed_reply" BYTEA,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "idempotent_calls_pkey" PRIMARY KEY ("project_id","id")
);

-- CreateTable
CREATE TABLE "spent_nonces" (
    "project_id" UUID NOT NULL,
    "id" TEXT NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "spent_nonces_pkey" PRIMARY KEY ("project_id","id")
);

-- CreateTable
CREATE TABLE "cached_replies" (
    "project_id" UUID NOT NULL,
    "id" TEXT NOT NULL,
    "sealed_reply" BYTEA NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "cached_replies_pkey" PRIMARY KEY ("project_id","id")
);

-- CreateTable
CREATE TABLE "requests_under_review" (
    "project_id" UUID NOT NULL,
    "permit_id" UUID NOT NULL,
    "sealed_request" BYTEA NOT NULL,

    CONSTRAINT "requests_under_review_pkey" PRIMARY KEY ("project_id","permit_id")
);

-- CreateIndex
CREATE UNIQUE INDEX "model_aliases_project_id_alias_provider_key" ON "model_aliases"("project_id", "alias", "provider");

-- CreateIndex
CREATE INDEX "idempotent_calls_expires_at_idx" ON "idempotent_calls"("expires_at");

-- CreateIndex
CREATE INDEX "spent_nonces_expires_at_idx" ON "spent_nonces"("expires_at");

-- CreateIndex
CREATE INDEX "cached_replies_expires_at_idx" ON "cached_replies"("expires_at");

CALL keel_protect('model_aliases', 'SELECT, INSERT, UPDATE, DELETE');
CALL keel_protect('idempotent_calls', 'SELECT, INSERT, UPDATE, DELETE');
CALL keel_protect('spent_nonces', 'SELECT, INSERT, UPDATE, DELETE');
CALL keel_protect('cached_replies', 'SELECT, INSERT, UPDATE, DELETE');
CALL keel_protect('requests_under_review', 'SELECT, INSERT, UPDATE, DELETE');
