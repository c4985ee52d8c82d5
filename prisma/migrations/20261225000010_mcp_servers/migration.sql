-- CreateTable
CREATE TABLE "mcp_servers" (
    "project_id" UUID NOT NULL,
    "slug" TEXT NOT NULL,
    "id" UUID NOT NULL,
    "display_name" TEXT,
    "sealed_address" BYTEA NOT NULL,
    "upstream_url" TEXT,
    "header_names" TEXT[],
    "transport" TEXT,
    "local" TEXT,
    "address_set_at" TIMESTAMPTZ(3) NOT NULL,
    "enabled" BOOLEAN NOT NULL,
    "trust_changes" BOOLEAN NOT NULL,
    "tool_prices" JSONB NOT NULL,
    "capabilities" JSONB NOT NULL,
    "pinned_at" TIMESTAMPTZ(3),
    "settled_at" TIMESTAMPTZ(3) NOT NULL,
    "revision" INTEGER NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "mcp_servers_pkey" PRIMARY KEY ("project_id","id")
);

-- CreateTable
CREATE TABLE "mcp_definitions" (
    "project_id" UUID NOT NULL,
    "server_id" UUID NOT NULL,
    "kind" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "accepted" TEXT,
    "accepted_digest" TEXT,
    "offered" TEXT,
    "offered_digest" TEXT,
    "findings" JSONB NOT NULL,
    "changed_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "mcp_definitions_pkey" PRIMARY KEY ("project_id","server_id","kind","name")
);

-- CreateTable
CREATE TABLE "mcp_checks" (
    "project_id" UUID NOT NULL,
    "server_id" UUID NOT NULL,
    "checked_at" TIMESTAMPTZ(3) NOT NULL,
    "report" JSONB NOT NULL,

    CONSTRAINT "mcp_checks_pkey" PRIMARY KEY ("project_id","server_id")
);

-- CreateIndex
CREATE UNIQUE INDEX "mcp_servers_project_id_slug_key" ON "mcp_servers"("project_id", "slug");

-- AddForeignKey
ALTER TABLE "mcp_definitions" ADD CONSTRAINT "mcp_definitions_project_id_server_id_fkey" FOREIGN KEY ("project_id", "server_id") REFERENCES "mcp_servers"("project_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "mcp_checks" ADD CONSTRAINT "mcp_checks_project_id_server_id_fkey" FOREIGN KEY ("project_id", "server_id") REFERENCES "mcp_servers"("project_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL keel_protect('mcp_servers', 'SELECT, INSERT, UPDATE, DELETE');
CALL keel_protect('mcp_definitions', 'SELECT, INSERT, UPDATE, DELETE');
CALL keel_protect('mcp_checks', 'SELECT, INSERT, UPDATE, DELETE');
