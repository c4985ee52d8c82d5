-- CreateTable
CREATE TABLE "capture_settings" (
    "project_id" UUID NOT NULL,
    "mode" TEXT NOT NULL,
    "sample_percent" DOUBLE PRECISION NOT NULL,
    "retention_days" INTEGER NOT NULL,

    CONSTRAINT "capture_settings_pkey" PRIMARY KEY ("project_id")
);

-- CreateTable
CREATE TABLE "captures" (
    "project_id" UUID NOT NULL,
    "permit_id" UUID NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "session_id" TEXT NOT NULL,
    "session_named_by" TEXT,
    "subject_type" TEXT NOT NULL,
    "subject_id" TEXT NOT NULL,
    "history_mark" TEXT,
    "reply_mark" TEXT,
    "part_marks" BYTEA NOT NULL,
    "sealed" BYTEA NOT NULL,

    CONSTRAINT "captures_pkey" PRIMARY KEY ("project_id","permit_id")
);

-- CreateTable
CREATE TABLE "capture_erasures" (
    "project_id" UUID NOT NULL,
    "id" UUID NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "permit_id" UUID,
    "session_id" TEXT,
    "subject_type" TEXT,
    "subject_id" TEXT,
    "finished" BOOLEAN NOT NULL,

    CONSTRAINT "capture_erasures_pkey" PRIMARY KEY ("project_id","id")
);

-- CreateTable
CREATE TABLE "capture_drops" (
    "project_id" UUID NOT NULL,
    "calls" BIGINT NOT NULL,
    "last_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "capture_drops_pkey" PRIMARY KEY ("project_id")
);

-- CreateIndex
CREATE INDEX "captures_project_id_session_id_permit_id_idx" ON "captures"("project_id", "session_id", "permit_id");

-- CreateIndex
CREATE INDEX "captures_project_id_created_at_idx" ON "captures"("project_id", "created_at");

-- CreateIndex
CREATE INDEX "captures_project_id_history_mark_idx" ON "captures"("project_id", "history_mark");

-- CreateIndex
CREATE INDEX "captures_project_id_reply_mark_idx" ON "captures"("project_id", "reply_mark");
-- Encrypted bytes do not compress, so Postgres need not try.
ALTER TABLE "captures" ALTER COLUMN "sealed" SET STORAGE EXTERNAL;

CALL keel_protect('capture_settings', 'SELECT, INSERT, UPDATE');
CALL keel_protect('captures', 'SELECT, INSERT, DELETE');
CALL keel_protect('capture_erasures', 'SELECT, INSERT, UPDATE');
CALL keel_protect('capture_drops', 'SELECT, INSERT, UPDATE');
