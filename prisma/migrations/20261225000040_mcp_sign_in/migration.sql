CREATE TABLE "mcp_sign_ins" (
    "project_id" UUID NOT NULL,
    "key_id" UUID NOT NULL,
    "allow" TEXT[],

    CONSTRAINT "mcp_sign_ins_pkey" PRIMARY KEY ("project_id")
);

CALL keel_protect('mcp_sign_ins', 'SELECT, INSERT, UPDATE, DELETE');
