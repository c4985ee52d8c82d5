-- CreateTable
CREATE TABLE "mcp_messages" (
    "project_id" UUID NOT NULL,
    "address" TEXT NOT NULL,
    "id" UUID NOT NULL,
    "key_id" UUID NOT NULL,
    "sealed_message" BYTEA NOT NULL,
    "expires_at" TIMESTAMPTZ(6) NOT NULL,

    CONSTRAINT "mcp_messages_pkey" PRIMARY KEY ("project_id","address","id")
);

-- CreateTable
CREATE TABLE "mcp_session_settings" (
    "project_id" UUID NOT NULL,
    "session_id" UUID NOT NULL,
    "setting" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "key_id" UUID NOT NULL,
    "sealed_value" BYTEA NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "mcp_session_settings_pkey" PRIMARY KEY ("project_id","session_id","setting","name")
);

-- CreateIndex
CREATE INDEX "mcp_messages_project_id_key_id_idx" ON "mcp_messages"("project_id", "key_id");

-- CreateIndex
CREATE INDEX "mcp_session_settings_project_id_key_id_expires_at_idx" ON "mcp_session_settings"("project_id", "key_id", "expires_at");

CALL keel_protect('mcp_messages', 'SELECT, INSERT, DELETE');
CALL keel_protect('mcp_session_settings', 'SELECT, INSERT, UPDATE, DELETE');
