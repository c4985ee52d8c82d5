import { writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { decodePublicKey, failed, printable, startVerification } from '#evidence';
import { COMMANDS, type Flags } from './commands.js';
import { reasonOf } from './files.js';
import { renderJson, renderText } from './output.js';
import type { Output } from './progress.js';
import { renderReport } from './report.js';

const EXIT = { verified: 0, failed: 1, badUsage: 2 };
const { version } = createRequire(import.meta.url)('#package.json') as { version: string };

interface Streams {
  stdout: Output;
  stderr: Output;
}

function parseUrl(text: string): URL {
  const url = URL.parse(text);
  const isLoopback = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url?.hostname ?? '');
  if (url?.protocol === 'https:' || (url?.protocol === 'http:' && isLoopback)) return url;
  throw new InvalidArgumentError(
    'Give an https address. Over plain http, anyone on the way could swap the keys.',
  );
}

function parseKey(text: string): string {
  if (decodePublicKey(text.trim())) return text;
  throw new InvalidArgumentError('A public key is ed25519: and 32 bytes in base64.');
}

function parseReportName(text: string): string {
  if (/\.html?$/i.test(text)) return text;
  throw new InvalidArgumentError(
    'The name must end in .html, so that no evidence is overwritten by mistake.',
  );
}

function addSharedOptions(command: Command, canSelfAttest = true): Command {
  const trust = [
    new Option('--key-manifest <file>', 'the public keys to trust, from GET /v1/compliance/keys'),
    new Option('--key-manifest-url <url>', 'fetch them instead; nothing else uses the network').argParser(
      parseUrl,
    ),
    new Option('--expected-public-key <key>', 'trust this one key, as ed25519:<base64>').argParser(parseKey),
    new Option('--public-key <key>').argParser(parseKey).hideHelp(),
    ...(canSelfAttest
      ? [new Option('--self-attested', 'trust the key in the file, which shows nothing of who made it')]
      : []),
  ];
  for (const option of trust) {
    command.addOption(
      option.conflicts(trust.filter((other) => other !== option).map((other) => other.attributeName())),
    );
  }
  return command
    .option('--compat', "make only the checks of Keel's public verifier")
    .option('--json', 'print the result as JSON')
    .option(
      '--report <file.html>',
      'also write a page that says what was and was not proved',
      parseReportName,
    )
    .addOption(new Option('--raw').hideHelp());
}

async function verify(
  kind: keyof typeof COMMANDS,
  file: string,
  flags: Flags,
  { stdout, stderr }: Streams,
): Promise<number> {
  const result = await COMMANDS[kind](file, flags, stderr).catch((error: unknown) =>
    failed(startVerification(kind, flags.compat), error),
  );
  const context = { file, flags, version };
  if (flags.json) stdout.write(renderJson(result, context));
  else {
    const { out, error } = renderText(result, context);
    stdout.write(out);
    stderr.write(error);
  }
  try {
    if (flags.report) await writeFile(flags.report, renderReport(result, context, new Date()));
  } catch (error) {
    stderr.write(`error: cannot write ${printable(flags.report ?? '')}: ${reasonOf(error)}\n`);
    if (result.ok) return EXIT.badUsage;
  }
  return result.ok ? EXIT.verified : EXIT.failed;
}

/** Runs `keel-verify` with these arguments, and gives its exit code. */
export async function run(args: string[], streams: Streams): Promise<number> {
  let exitCode = EXIT.badUsage;
  const program = new Command('keel-verify')
    .description(
      'Check Keel evidence offline. Exits with 0 if it verifies, 1 if it does not, and 2 for bad usage.',
    )
    .version(version)
    .exitOverride()
    .showHelpAfterError('Add --help to see the options.')
    .configureOutput({
      writeOut: (text) => streams.stdout.write(text),
      writeErr: (text) => streams.stderr.write(text.split('\n').map(printable).join('\n')),
    });
  const start = async (kind: keyof typeof COMMANDS, files: (string | undefined)[], flags: Flags) => {
    const [file, other] = files.filter((each) => each !== undefined);
    if (file === undefined || other !== undefined)
      return program.error(`error: name exactly one ${kind} file`);
    exitCode = await verify(kind, file, flags, streams);
  };
  const strictOnly = (flags: string, description: string) =>
    new Option(flags, description).conflicts('compat');
  const caBundle = () =>
    new Option('--tsa-ca-bundle <file>', 'PEM certificates of the timestamp authorities to trust');

  addSharedOptions(program.command('export').description('verify a signed export'))
    .argument('[bundle]', 'the export, exactly as downloaded')
    .argument('[manifest]', 'its signed manifest; a single-file bundle has none')
    .option('--export-file <file>', 'the same as the first argument')
    .option('--manifest <file>', 'the same as the second argument')
    .option('--walk-events', 'fail unless the hash chain can be recomputed')
    .option('--verify-closure', 'fail unless the closures can be checked')
    .addOption(strictOnly('--replay-decisions', 'make every decision again from its signed facts and policy'))
    .addOption(
      strictOnly(
        '--checkpoint <file>',
        'a checkpoint that you hold, which the export must pass through; repeatable',
      ).argParser((file, earlier: string[] | undefined) => [...(earlier ?? []), file]),
    )
    .addOption(
      strictOnly('--after <file>', 'the previous export or its manifest, which this export must continue'),
    )
    .addOption(caBundle())
    .option('--allow-unsigned', 'if the manifest is unsigned, compare only the content hash')
    .action(
      (bundle: string | undefined, manifest: string | undefined, flags: Flags & { exportFile?: string }) => {
        if (manifest !== undefined && flags.manifest !== undefined)
          program.error('error: name at most one manifest');
        return start('export', [bundle, flags.exportFile], { manifest, ...flags });
      },
    );
  addSharedOptions(program.command('checkpoint').description('verify a signed checkpoint and its timestamps'))
    .argument('[checkpoint]')
    .option('--checkpoint-file <file>', 'the same as the argument')
    .addOption(caBundle())
    .action((file: string | undefined, flags: Flags & { checkpointFile?: string }) =>
      start('checkpoint', [file, flags.checkpointFile], flags),
    );
  addSharedOptions(program.command('permit').description('verify one signed permit'), false)
    .argument('[permit]', 'a signed permit, or a record or one-permit bundle that holds one')
    .option('--permit-file <file>', 'the same as the argument')
    .action((file: string | undefined, flags: Flags & { permitFile?: string }) =>
      start('permit', [file, flags.permitFile], flags),
    );

  try {
    await program.parseAsync(args, { from: 'user' });
    return exitCode;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? 0 : EXIT.badUsage;
  }
}
