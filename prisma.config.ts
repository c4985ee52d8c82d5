import { defineConfig } from 'prisma/config';

// `prisma generate` insists on finding a native schema engine that it never runs. Naming any
// executable spares the download. `prisma migrate` is therefore unusable: see scripts/schema-diff.js.
process.env.PRISMA_SCHEMA_ENGINE_BINARY ??= process.execPath;

export default defineConfig({ schema: 'prisma/schema' });
