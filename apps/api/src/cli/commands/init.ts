import { writeFile } from 'node:fs/promises';
import { Command } from 'commander';
import { StartupError, describeError, errorCode } from '../../platform/errors.js';
import { CONFIG_FILE, SCHEMA_FILE, STARTER } from '../config-file/starter.js';

async function write(name: string, text: string, flag: 'w' | 'wx'): Promise<void> {
  await writeFile(name, text, { flag }).catch((error: unknown) => {
    throw new StartupError(
      errorCode(error) === 'EEXIST'
        ? `${name} already exists, and was left as it is. To write only the schema, add --schema.`
        : `Cannot write ${name}: ${describeError(error)}.`,
    );
  });
}

async function init({ schema: onlySchema }: { schema?: true }): Promise<void> {
  if (!onlySchema) await write(CONFIG_FILE, STARTER, 'wx');
  const { editorSchema } = await import('../config-file/file-schema.js');
  await write(SCHEMA_FILE, `${JSON.stringify(editorSchema(), null, 2)}\n`, 'w');
  console.log(
    onlySchema
      ? `Wrote ${SCHEMA_FILE}.`
      : `Wrote ${CONFIG_FILE}, and ${SCHEMA_FILE} for your editor. Next: keel policy test, then keel apply --dry-run`,
  );
}

export function initCommand(): Command {
  return new Command('init')
    .description(`write a commented ${CONFIG_FILE} in this folder, and a JSON Schema for it`)
    .option('--schema', 'write only the schema, as after an upgrade')
    .action(init);
}
