CREATE TYPE "user_role" AS ENUM ('owner', 'admin', 'approver', 'auditor');

CREATE TYPE "key_scope" AS ENUM ('client', 'admin', 'approval', 'agent');

CREATE TABLE "exports" (
    "project_id" UUID NOT NULL,
    "id" UUID NOT NULL,
    "export_type" TEXT NOT NULL,
    "format" TEXT NOT NULL,
    "include_chain_entries" BOOLEAN NOT NULL,
    "filters" JSON NOT NULL,
    "sequence_number" BIGINT NOT NULL,
    "status" TEXT NOT NULL,
    "run_id" UUID,
    "size_bytes" BIGINT,
    "manifest" JSON,
    "error_message" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "started_at" TIMESTAMPTZ(3),
    "completed_at" TIMESTAMPTZ(3),

    CONSTRAINT "exports_pkey" PRIMARY KEY ("project_id","id")
);

CREATE TABLE "export_chunks" (
    "project_id" UUID NOT NULL,
    "export_id" UUID NOT NULL,
    "run_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "bytes" BYTEA NOT NULL,

    CONSTRAINT "export_chunks_pkey" PRIMARY KEY ("project_id","export_id","run_id","position")
);

CREATE TABLE "users" (
    "id" UUID NOT NULL,
    "email" TEXT NOT NULL,
    "password_hash" TEXT NOT NULL,
    "role" "user_role" NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "users_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "projects" (
    "project_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "environment_type" TEXT NOT NULL,
    "owner_user_id" UUID NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "projects_pkey" PRIMARY KEY ("project_id")
);

CREATE TABLE "memberships" (
    "project_id" UUID NOT NULL,
    "user_id" UUID NOT NULL,

    CONSTRAINT "memberships_pkey" PRIMARY KEY ("project_id","user_id")
);

CREATE TABLE "api_keys" (
    "project_id" UUID NOT NULL,
    "id" UUID NOT NULL,
    "key_hash" TEXT NOT NULL,
    "prefix" TEXT NOT NULL,
    "name" TEXT,
    "description" TEXT,
    "scope" "key_scope" NOT NULL,
    "subject_type" TEXT,
    "subject_id" TEXT,
    "created_by" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "expires_at" TIMESTAMPTZ(3),
    "revoked_at" TIMESTAMPTZ(3),
    "last_used_at" TIMESTAMPTZ(3),

    CONSTRAINT "api_keys_pkey" PRIMARY KEY ("project_id","id")
);

CREATE TABLE "chain_heads" (
    "project_id" UUID NOT NULL,
    "sequence_number" BIGINT NOT NULL,
    "record_hash" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "config_version" BIGINT NOT NULL,

    CONSTRAINT "chain_heads_pkey" PRIMARY KEY ("project_id")
);

CREATE TABLE "chain_entries" (
    "project_id" UUID NOT NULL,
    "sequence_number" BIGINT NOT NULL,
    "event_id" TEXT NOT NULL,
    "event_type" TEXT NOT NULL,
    "resource_type" TEXT NOT NULL,
    "resource_id" TEXT NOT NULL,
    "outcome" TEXT NOT NULL,
    "severity" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "prev_hash" TEXT NOT NULL,
    "record_hash" TEXT NOT NULL,
    "payload_json" JSON NOT NULL,

    CONSTRAINT "chain_entries_pkey" PRIMARY KEY ("project_id","sequence_number")
);

CREATE TABLE "permits" (
    "project_id" UUID NOT NULL,
    "id" UUID NOT NULL,
    "sequence_number" BIGINT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "request_id" TEXT NOT NULL,
    "surface" TEXT NOT NULL,
    "idempotency_key" TEXT NOT NULL,
    "parent_permit_id" UUID,
    "delegation_depth" INTEGER NOT NULL,
    "key_id" UUID NOT NULL,
    "subject_type" TEXT NOT NULL,
    "subject_id" TEXT NOT NULL,
    "action_name" TEXT NOT NULL,
    "provider" TEXT NOT NULL,
    "model" TEXT NOT NULL,
    "policy_id" TEXT NOT NULL,
    "verdict" JSON NOT NULL,
    "signed" JSON NOT NULL,

    CONSTRAINT "permits_pkey" PRIMARY KEY ("project_id","id")
);

CREATE TABLE "permit_states" (
    "project_id" UUID NOT NULL,
    "permit_id" UUID NOT NULL,
    "decision" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "hold_micros" BIGINT NOT NULL,
    "hold_expires_at" TIMESTAMPTZ(3),
    "actual_input_tokens" BIGINT,
    "actual_output_tokens" BIGINT,
    "actual_cost_micros" BIGINT,
    "cost_is_estimate" BOOLEAN NOT NULL,
    "accounting_disposition" TEXT,
    "closure_status" TEXT,
    "usage_reported_at" TIMESTAMPTZ(3),

    CONSTRAINT "permit_states_pkey" PRIMARY KEY ("project_id","permit_id")
);

CREATE TABLE "installation_secrets" (
    "name" TEXT NOT NULL,
    "sealed" BYTEA NOT NULL,

    CONSTRAINT "installation_secrets_pkey" PRIMARY KEY ("name")
);

CREATE TABLE "signing_keys" (
    "key_id" TEXT NOT NULL,
    "purpose" TEXT NOT NULL,
    "public_key" BYTEA NOT NULL,
    "sealed_seed" BYTEA NOT NULL,
    "valid_from" TIMESTAMPTZ(3) NOT NULL,
    "valid_to" TIMESTAMPTZ(3),

    CONSTRAINT "signing_keys_pkey" PRIMARY KEY ("key_id")
);

CREATE TABLE "policies" (
    "project_id" UUID NOT NULL,
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT,
    "policy_json" JSON NOT NULL,
    "version" INTEGER NOT NULL,
    "is_active" BOOLEAN NOT NULL,
    "archived_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "policies_pkey" PRIMARY KEY ("project_id","id")
);

CREATE TABLE "policy_snapshots" (
    "project_id" UUID NOT NULL,
    "hash" TEXT NOT NULL,
    "snapshot" JSON NOT NULL,

    CONSTRAINT "policy_snapshots_pkey" PRIMARY KEY ("project_id","hash")
);

CREATE TABLE "provider_keys" (
    "project_id" UUID NOT NULL,
    "provider" TEXT NOT NULL,
    "sealed_key" BYTEA NOT NULL,
    "key_prefix" TEXT NOT NULL,
    "base_url" TEXT,
    "rotated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "provider_keys_pkey" PRIMARY KEY ("project_id","provider")
);

CREATE UNIQUE INDEX "users_email_key" ON "users"("email");

CREATE INDEX "memberships_user_id_idx" ON "memberships"("user_id");

CREATE UNIQUE INDEX "api_keys_project_id_key_hash_key" ON "api_keys"("project_id", "key_hash");

CREATE UNIQUE INDEX "permits_project_id_sequence_number_key" ON "permits"("project_id", "sequence_number");

ALTER TABLE "memberships" ADD CONSTRAINT "memberships_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "permit_states" ADD CONSTRAINT "permit_states_project_id_permit_id_fkey" FOREIGN KEY ("project_id", "permit_id") REFERENCES "permits"("project_id", "id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- Only open holds are indexed, so the sweeper's query stays cheap however many permits there are.
CREATE INDEX "permit_states_open_holds" ON "permit_states"("hold_expires_at") WHERE "hold_expires_at" IS NOT NULL;

-- Confines the application's role to the rows of the project named by the setting keel.project_id, and
-- to these privileges. Every table with a project_id column must be passed through it.
CREATE PROCEDURE keel_protect(tenant_table regclass, privileges text) LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format('ALTER TABLE %s ENABLE ROW LEVEL SECURITY', tenant_table);
  EXECUTE format(
    $policy$CREATE POLICY one_project ON %s USING (project_id = NULLIF(current_setting('keel.project_id', true), '')::uuid)$policy$,
    tenant_table
  );
  EXECUTE format('GRANT %s ON %s TO keel_app', privileges, tenant_table);
END $$;

DO $$ BEGIN EXECUTE format('GRANT USAGE ON SCHEMA %I TO keel_app', current_schema()); END $$;

CALL keel_protect('chain_entries', 'SELECT, INSERT');
CALL keel_protect('permits', 'SELECT, INSERT');
CALL keel_protect('policy_snapshots', 'SELECT, INSERT');
CALL keel_protect('chain_heads', 'SELECT, INSERT, UPDATE');
CALL keel_protect('permit_states', 'SELECT, INSERT, UPDATE');
CALL keel_protect('projects', 'SELECT, INSERT, UPDATE');
CALL keel_protect('api_keys', 'SELECT, INSERT, UPDATE');
CALL keel_protect('exports', 'SELECT, INSERT, UPDATE');
CALL keel_protect('export_chunks', 'SELECT, INSERT, DELETE');
CALL keel_protect('memberships', 'SELECT, INSERT, DELETE');
CALL keel_protect('policies', 'SELECT, INSERT, UPDATE, DELETE');
CALL keel_protect('provider_keys', 'SELECT, INSERT, UPDATE, DELETE');
