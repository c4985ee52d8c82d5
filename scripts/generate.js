// Writes the OpenAPI document from the built routes, and the SDK's types from that. With --check, fails if either is stale.
import 'reflect-metadata';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import openapiTypeScript, { astToString } from 'openapi-typescript';
import '../dist/apps/api/src/server/app.module.js';
import { openApiDocument } from '../dist/apps/api/src/server/openapi/document.js';

const document = `${JSON.stringify(openApiDocument(), null, 2)}\n`;
// A request field with a default stays optional.
const types = astToString(await openapiTypeScript(document, { defaultNonNullable: false }));

const files = {
  'openapi/openapi.json': document,
  'packages/sdk/src/generated/api.ts': `// Written by \`npm run generate\` from openapi/openapi.json. Do not edit.\n${types}`,
};

for (const [name, text] of Object.entries(files)) {
  const path = new URL(`../${name}`, import.meta.url);
  if (existsSync(path) && readFileSync(path, 'utf8') === text) continue;
  if (process.argv.includes('--check')) {
    console.error(`${name} is stale. Run \`npm run generate\` and commit the result.`);
    process.exitCode = 1;
  } else {
    writeFileSync(path, text);
    console.error(`Wrote ${name}`);
  }
}
