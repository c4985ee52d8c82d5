-- CreateEnum
CREATE TYPE "alert_format" AS ENUM ('standard', 'slack');

-- CreateEnum
CREATE TYPE "alert_delivery_status" AS ENUM ('pending', 'delivered', 'failed', 'cancelled');

-- DropForeignKey
ALTER TABLE "memberships" DROP CONSTRAINT "memberships_user_id_fkey";

-- AlterTable
ALTER TABLE "users" ADD COLUMN     "password_version" INTEGER NOT NULL DEFAULT 0,
ALTER COLUMN "password_hash" DROP NOT NULL;

-- CreateTable
CREATE TABLE "ended_tokens" (
    "digest" TEXT NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "ended_tokens_pkey" PRIMARY KEY ("digest")
);

-- CreateTable
CREATE TABLE "sign_in_counters" (
    "key" TEXT NOT NULL,
    "attempts" INTEGER NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "sign_in_counters_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "rollup_cursors" (
    "project_id" UUID NOT NULL,
    "sequence_number" BIGINT NOT NULL,

    CONSTRAINT "rollup_cursors_pkey" PRIMARY KEY ("project_id")
);

-- CreateTable
CREATE TABLE "rollup_requests" (
    "project_id" UUID NOT NULL,
    "request_id" TEXT NOT NULL,
    "permit_id" UUID NOT NULL,
    "minute" TIMESTAMPTZ(3) NOT NULL,
    "status" TEXT NOT NULL,
    "reason" TEXT,

    CONSTRAINT "rollup_requests_pkey" PRIMARY KEY ("project_id","request_id")
);

-- CreateTable
CREATE TABLE "rollup_cells" (
    "project_id" UUID NOT NULL,
    "slice" TEXT NOT NULL,
    "grain" INTEGER NOT NULL,
    "bucket" TIMESTAMPTZ(3) NOT NULL,
    "subject_digest" UUID NOT NULL,
    "model_digest" UUID NOT NULL,
    "subject_type" TEXT,
    "subject_id" TEXT,
    "provider" TEXT,
    "model" TEXT,
    "reason" TEXT,
    "spend_usd_micros" DECIMAL(38,0) NOT NULL,
    "estimated_spend_usd_micros" DECIMAL(38,0) NOT NULL,
    "input_tokens" DECIMAL(38,0) NOT NULL,
    "output_tokens" DECIMAL(38,0) NOT NULL,
    "unpriced_count" BIGINT NOT NULL,
    "allow_count" BIGINT NOT NULL,
    "deny_count" BIGINT NOT NULL,
    "challenge_count" BIGINT NOT NULL,
    "request_count" BIGINT NOT NULL,
    "allowed" BIGINT NOT NULL,
    "challenged" BIGINT NOT NULL,
    "denied" BIGINT NOT NULL,
    "completed" BIGINT NOT NULL,
    "errored" BIGINT NOT NULL,
    "cancelled" BIGINT NOT NULL,
    "expired" BIGINT NOT NULL,

    CONSTRAINT "rollup_cells_pkey" PRIMARY KEY ("project_id","slice","grain","bucket","subject_digest","model_digest")
);

-- CreateTable
CREATE TABLE "alerts" (
    "project_id" UUID NOT NULL,
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "url_origin" TEXT NOT NULL,
    "sealed_url" BYTEA NOT NULL,
    "sealed_secret" BYTEA NOT NULL,
    "format" "alert_format" NOT NULL,
    "events" TEXT[],
    "budget_thresholds" INTEGER[],
    "debounce_seconds" INTEGER NOT NULL,
    "enabled" BOOLEAN NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "alerts_pkey" PRIMARY KEY ("project_id","id")
);

-- CreateTable
CREATE TABLE "alert_watches" (
    "project_id" UUID NOT NULL,
    "alert_id" UUID NOT NULL,
    "event" TEXT NOT NULL,
    "sequence_number" BIGINT NOT NULL,
    "unsent_count" INTEGER NOT NULL DEFAULT 0,
    "unsent_items" JSONB NOT NULL DEFAULT '[]',
    "quiet_until" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "alert_watches_pkey" PRIMARY KEY ("project_id","alert_id","event")
);

-- CreateTable
CREATE TABLE "alert_crossings" (
    "project_id" UUID NOT NULL,
    "alert_id" UUID NOT NULL,
    "digest" TEXT NOT NULL,
    "resets_at" TIMESTAMPTZ(3),

    CONSTRAINT "alert_crossings_pkey" PRIMARY KEY ("project_id","alert_id","digest")
);

-- CreateTable
CREATE TABLE "alert_deliveries" (
    "project_id" UUID NOT NULL,
    "alert_id" UUID NOT NULL,
    "id" UUID NOT NULL,
    "event" TEXT NOT NULL,
    "body" TEXT NOT NULL,
    "status" "alert_delivery_status" NOT NULL,
    "attempts" JSONB NOT NULL DEFAULT '[]',
    "next_attempt_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "alert_deliveries_pkey" PRIMARY KEY ("project_id","alert_id","id")
);

-- CreateIndex
CREATE INDEX "alert_deliveries_next_attempt_at_idx" ON "alert_deliveries"("next_attempt_at");

-- AddForeignKey
ALTER TABLE "memberships" ADD CONSTRAINT "memberships_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "alert_watches" ADD CONSTRAINT "alert_watches_project_id_alert_id_fkey" FOREIGN KEY ("project_id", "alert_id") REFERENCES "alerts"("project_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "alert_crossings" ADD CONSTRAINT "alert_crossings_project_id_alert_id_fkey" FOREIGN KEY ("project_id", "alert_id") REFERENCES "alerts"("project_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "alert_deliveries" ADD CONSTRAINT "alert_deliveries_project_id_alert_id_fkey" FOREIGN KEY ("project_id", "alert_id") REFERENCES "alerts"("project_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL keel_protect('rollup_cursors', 'SELECT, INSERT, UPDATE');
CALL keel_protect('rollup_requests', 'SELECT, INSERT, UPDATE');
CALL keel_protect('rollup_cells', 'SELECT, INSERT, UPDATE');
CALL keel_protect('alerts', 'SELECT, INSERT, UPDATE, DELETE');
CALL keel_protect('alert_watches', 'SELECT, INSERT, UPDATE, DELETE');
CALL keel_protect('alert_crossings', 'SELECT, INSERT, DELETE');
CALL keel_protect('alert_deliveries', 'SELECT, INSERT, UPDATE');
