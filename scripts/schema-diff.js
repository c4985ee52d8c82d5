// Prints the SQL that the migrations lack to match the Prisma schema, and fails if there is any.
// It is both the drift check and the way to draft a migration. Prisma's own `migrate diff` needs a
// native engine that is downloaded at install time, so this drives the WebAssembly one instead.
import { mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PrismaPg } from '@prisma/adapter-pg';
import { ColumnTypeEnum, bindMigrationAwareSqlAdapterFactory } from '@prisma/driver-adapter-utils';
import * as engineBindings from '@prisma/schema-engine-wasm/schema_engine_bg';
import pg from 'pg';
import './build.js';

const { startEmbeddedPostgres } = await import('../dist/apps/api/src/platform/database/embedded-postgres.js');
const { migrate } = await import('../dist/apps/api/src/platform/database/migrate.js');

const INTERNAL_CHAR_OID = 18;
/** Prisma cannot declare a relation without its foreign key. The write_path migration says why this one has none. */
const LEFT_OUT = /-- AddForeignKey\n.*"permit_states_project_id_permit_id_fkey".*\n/;

async function loadEngine() {
  const wasm = new URL('schema_engine_bg.wasm', import.meta.resolve('@prisma/schema-engine-wasm'));
  const { instance } = await WebAssembly.instantiate(readFileSync(wasm), {
    './schema_engine_bg.js': engineBindings,
  });
  engineBindings.__wbg_set_wasm(instance.exports);
  instance.exports.__wbindgen_start();
  return engineBindings.SchemaEngine;
}

/** The engine reads catalog columns of Postgres's internal "char" type, which the adapter does not map. */
function catalogAdapter(pool) {
  const factory = new PrismaPg(pool);
  const connect = factory.connect.bind(factory);
  factory.connect = async () => {
    const adapter = await connect();
    const { performIO, queryRaw } = Object.getPrototypeOf(adapter);
    adapter.queryRaw = async (query) => {
      const result = await performIO.call(adapter, query);
      const isChar = result.fields.map((field) => field.dataTypeID === INTERNAL_CHAR_OID);
      const fields = result.fields.map((f, i) =>
        isChar[i] ? { ...f, dataTypeID: pg.types.builtins.TEXT } : f,
      );
      const mapped = await queryRaw.call({ ...adapter, performIO: () => ({ ...result, fields }) }, query);
      mapped.columnTypes = mapped.columnTypes.map((type, i) => (isChar[i] ? ColumnTypeEnum.Character : type));
      return mapped;
    };
    return adapter;
  };
  return bindMigrationAwareSqlAdapterFactory(factory);
}

const files = readdirSync('prisma/schema').map((path) => ({
  path,
  content: readFileSync(join('prisma/schema', path), 'utf8'),
}));
const folder = mkdtempSync(join(tmpdir(), 'keel-schema-'));
const postgres = await startEmbeddedPostgres(folder);
const pool = new pg.Pool({ connectionString: postgres.url });
try {
  await migrate(postgres.url);
  const datamodels = files.map(({ path, content }) => [path, content]);
  const engine = await (await loadEngine()).new({ datamodels }, () => {}, catalogAdapter(pool));
  const { stdout } = await engine.diff({
    from: { tag: 'schemaDatasource', files, configDir: '.' },
    to: { tag: 'schemaDatamodel', files },
    script: true,
    exitCode: true,
    filters: { externalTables: [], externalEnums: [] },
  });
  const lacking = stdout.replace(LEFT_OUT, '').trim();
  if (!/^(?!--)./m.test(lacking)) {
    console.error('The migrations match the Prisma schema.');
  } else {
    console.error('The migrations do not match the Prisma schema. Put this in a new one:');
    console.log(lacking);
    process.exitCode = 1;
  }
} finally {
  await pool.end();
  pool.on('error', () => {}); // its sockets may still be closing when Postgres stops
  await postgres.stop();
  rmSync(folder, { recursive: true });
}
