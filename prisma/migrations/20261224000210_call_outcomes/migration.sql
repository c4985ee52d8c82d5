ALTER TABLE "permit_states" ADD COLUMN "call" JSON;

-- The server builds the rollups again from the chain, in the background, now with teams and causes.
TRUNCATE "rollup_cursors", "rollup_requests", "rollup_cells";

-- The two counts have no default, so that a replica of an older version cannot roll up entries without them.
ALTER TABLE "rollup_cells"
  ADD COLUMN "team" TEXT,
  ADD COLUMN "cause" TEXT,
  ADD COLUMN "milliseconds" INTEGER,
  ADD COLUMN "cache_hit_count" BIGINT NOT NULL,
  ADD COLUMN "cache_savings_usd_micros" DECIMAL(38,0) NOT NULL;

ALTER TABLE "rollup_requests"
  ADD COLUMN "cause" TEXT,
  ADD COLUMN "session_digest" UUID,
  ADD COLUMN "idempotency_digest" UUID;

CREATE INDEX "rollup_requests_by_session" ON "rollup_requests"("project_id", "session_digest")
  WHERE "session_digest" IS NOT NULL;
CREATE INDEX "rollup_requests_by_idempotency_key" ON "rollup_requests"("project_id", "idempotency_digest")
  WHERE "idempotency_digest" IS NOT NULL;
