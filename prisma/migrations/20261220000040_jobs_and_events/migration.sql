CREATE TABLE "jobs" (
    "project_id" UUID NOT NULL,
    "id" TEXT NOT NULL,
    "request_id" TEXT NOT NULL,
    "key_id" UUID NOT NULL,
    "permit_id" UUID NOT NULL,
    "status" TEXT NOT NULL,
    "provider" TEXT NOT NULL,
    "model" TEXT NOT NULL,
    "operation" TEXT NOT NULL,
    "error" JSON,
    "callback_status" TEXT,
    "callback_attempts" INTEGER NOT NULL,
    "callback_error" TEXT,
    "submitted_at" TIMESTAMPTZ(3) NOT NULL,
    "started_at" TIMESTAMPTZ(3),
    "completed_at" TIMESTAMPTZ(3),
    "due_at" TIMESTAMPTZ(3),

    CONSTRAINT "jobs_pkey" PRIMARY KEY ("project_id","id")
);

CREATE TABLE "job_contents" (
    "project_id" UUID NOT NULL,
    "job_id" TEXT NOT NULL,
    "sealed_request" BYTEA,
    "sealed_details" BYTEA NOT NULL,
    "sealed_result" BYTEA,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "job_contents_pkey" PRIMARY KEY ("project_id","job_id")
);

CREATE TABLE "job_idempotency_keys" (
    "project_id" UUID NOT NULL,
    "idempotency_key" TEXT NOT NULL,
    "fingerprint" TEXT NOT NULL,
    "job_id" TEXT NOT NULL,

    CONSTRAINT "job_idempotency_keys_pkey" PRIMARY KEY ("project_id","idempotency_key")
);

CREATE TABLE "callback_secrets" (
    "project_id" UUID NOT NULL,
    "generation" INTEGER NOT NULL,

    CONSTRAINT "callback_secrets_pkey" PRIMARY KEY ("project_id")
);

CREATE INDEX "job_contents_expires_at_idx" ON "job_contents"("expires_at");

CREATE INDEX "jobs_owed" ON "jobs"("status", "due_at") WHERE "due_at" IS NOT NULL;

CALL keel_protect('jobs', 'SELECT, INSERT, UPDATE');
CALL keel_protect('job_contents', 'SELECT, INSERT, UPDATE, DELETE');
CALL keel_protect('job_idempotency_keys', 'SELECT, INSERT');
CALL keel_protect('callback_secrets', 'SELECT, INSERT, UPDATE');

-- For the event list. An allowed call writes to none of these. Queries repeat the conditions word for word.
CREATE INDEX "chain_entries_occasional" ON "chain_entries"("project_id", "sequence_number")
  WHERE "event_type" NOT IN ('permit.evaluated', 'execution.completed', 'permit.closed', 'usage.reported');
CREATE INDEX "chain_entries_occasional_by_resource" ON "chain_entries"("project_id", "resource_id")
  WHERE "event_type" NOT IN ('permit.evaluated', 'execution.completed', 'permit.closed', 'usage.reported');
CREATE INDEX "chain_entries_severe" ON "chain_entries"("project_id", "severity", "sequence_number")
  WHERE "severity" <> 'info';
