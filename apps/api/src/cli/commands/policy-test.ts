import { Command } from 'commander';
import { printable } from '#evidence';
import { exampleLines } from '../config-file/report.js';
import { CONFIG_FILE } from '../config-file/starter.js';
import { printWarnings } from '../policy-warnings.js';
import { printableJson } from '../terminal.js';

async function test(path: string, { json, strict }: { json?: true; strict?: true }): Promise<void> {
  const { checkFile } = await import('../config-file/config-file.js');
  const file = await checkFile(path);
  const { source, examples, warnings } = file;
  printWarnings(warnings, (field) => source.locate(field));
  // A check with nothing in it must not pass for one that held.
  if (examples.length === 0) throw source.error('tests', 'there is no example to run');
  console.log(json ? printableJson({ examples, warnings }, 2) : exampleLines(file).map(printable).join('\n'));
  const fails = examples.some(({ failures }) => failures.length > 0);
  if (fails || (strict && warnings.length > 0)) process.exitCode = 1;
}

export function policyTestCommand(): Command {
  return new Command('test')
    .description(`decide the examples in ${CONFIG_FILE}, with no server and no keys`)
    .argument('[file]', 'the file; - reads standard input', CONFIG_FILE)
    .option('--strict', 'fail on a warning too')
    .option('--json', 'print JSON')
    .action(test);
}
