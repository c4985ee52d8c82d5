import { dirname, join, resolve } from 'node:path';
import { KeelError, type KeelClient } from '#sdk';
import { describeError } from '../../../platform/errors.js';
import { nameOf } from '../../input.js';
import { loginsPath } from '../../logins.js';
import type { Session } from '../../session.js';
import { shellWord } from '../../terminal.js';
import { serversFilePath } from '../health.js';
import { readClientFile } from './client-file.js';
import { Importer, type Existing, type Outcome } from './importer.js';
import { replacementFor } from './replacement.js';
import { ServersFile } from './servers-file.js';

export interface ImportOptions {
  dryRun?: true;
  serversFile?: string;
}

const WORDS: Record<Outcome['status'], [done: string, planned: string]> = {
  added: ['added', 'would be added'],
  present: ['is already in Keel', 'is already in Keel'],
  waiting: ['is in the servers file', 'would be in the servers file'],
  skipped: ['skipped', 'would be skipped'],
  failed: ['NOT imported', 'would NOT be imported'],
};

async function projectOf(session: Session, dryRun: boolean): Promise<[KeelClient, Existing]> {
  try {
    const keel = await session.inProject();
    const [servers, local] = await Promise.all([
      keel.mcp.servers.list(),
      keel.request('get', '/v1/mcp/local-servers'),
    ]);
    return [keel, { servers, localNames: local.items.map(({ name }) => name) }];
  } catch (error) {
    if (!(dryRun && error instanceof KeelError && [0, 401].includes(error.status))) throw error;
    console.error(`${describeError(session.explain(error))} This dry run takes the project to be empty.`);
    return [session.client(), { servers: [], localNames: [] }];
  }
}

function outcomeLines({ name, status, slug, notes }: Outcome, dryRun: boolean): string[] {
  const as = slug && slug !== name ? ` as ${slug}` : '';
  return [`${name}: ${WORDS[status][dryRun ? 1 : 0]}${as}`, ...notes.map((note) => `    ${note}`)];
}

const namesOf = (outcomes: Outcome[]) => [...new Set(outcomes.map(({ name }) => name))].join(', ');

function nextSteps(outcomes: Outcome[], serversFile: string, source: string): string[] {
  const waiting = outcomes.filter(({ status }) => status === 'waiting');
  const toKeep = outcomes.filter(({ status, failing }) => status === 'failed' || failing);
  const steps = [
    (waiting.length > 0 || outcomes.some(({ needs_restart }) => needs_restart)) &&
      `Keel runs commands only from its servers file, which it reads when it starts. Restart it with KEEL_MCP_SERVERS_FILE=${shellWord(serversFile)} (copy the file first, if Keel is on another machine).`,
    waiting.length > 0 && `Run this import again, to add ${namesOf(waiting)} to the project.`,
    'Make a key for the client: keel api-keys create --scope agent',
    `In ${source}, put this entry in the place of the imported ones${toKeep.length > 0 ? `. Keep ${namesOf(toKeep)}, which Keel cannot serve yet` : ''}:`,
  ];
  return steps.filter(Boolean).map((step, index) => `  ${index + 1}. ${step}`);
}

export async function importServers(session: Session, path: string, options: ImportOptions): Promise<void> {
  const dryRun = options.dryRun ?? false;
  const serversFile = resolve(
    options.serversFile ?? serversFilePath() ?? join(dirname(loginsPath()), 'mcp-servers.json'),
  );
  const file = await readClientFile(path);
  const [keel, existing] = await projectOf(session, dryRun);
  const importer = new Importer(keel, existing, () => ServersFile.open(serversFile, path), dryRun);
  const items: Outcome[] = [];
  for (const listed of file.listed) items.push(await importer.import(listed, file));

  const replacement = replacementFor(path, file, session.url);
  session.print({ dry_run: dryRun, items, servers_file: serversFile, replacement }, [
    ...items.flatMap((outcome) => outcomeLines(outcome, dryRun)),
    '',
    dryRun ? 'This was a dry run, so nothing was changed. After a real one:' : 'Next:',
    ...nextSteps(items, serversFile, nameOf(path)),
    '',
    ...replacement.split('\n'),
  ]);
  if (items.some(({ status }) => status === 'failed')) process.exitCode = 1;
}
