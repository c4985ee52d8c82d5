-- One statement writes a permit and its state, and neither can be deleted, so this key guarded nothing. Its check
-- was planned while permits was still empty, on an index that made each call read every permit of its project.
ALTER TABLE "permit_states" DROP CONSTRAINT "permit_states_project_id_permit_id_fkey";

-- Much of a signed permit is hashes, so compressing it costs more than the rest of its insert and saves little.
ALTER TABLE "permits" ALTER COLUMN "signed" SET STORAGE EXTERNAL;

-- Ciphertext does not compress.
ALTER TABLE "idempotent_calls" ALTER COLUMN "sealed_reply" SET STORAGE EXTERNAL;
