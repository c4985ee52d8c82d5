ALTER TABLE "signing_keys" ADD COLUMN "reserved_until" TIMESTAMPTZ(3), ADD COLUMN "revoked_at" TIMESTAMPTZ(3);

CREATE UNIQUE INDEX "signing_keys_one_open" ON "signing_keys"("purpose") WHERE "valid_to" IS NULL;
