import { Argument, InvalidArgumentError, Option, type Command } from 'commander';
import { paged, type Schemas, type Subject } from '#sdk';
import { StartupError } from '../../platform/errors.js';
import { isUuid } from '../../platform/ids.js';
import { readNames, subjectText } from '../names.js';
import { firstOf, limitOption, subjectValue } from '../option-values.js';
import { commandGroup, remoteCommand, remotely, type Session } from '../session.js';
import { aligned, dollars, table, textLines, toSecond } from '../terminal.js';

type Setting = Schemas['CaptureSetting'];
type Call = Schemas['CapturedCall'];

const MODES: Setting['mode'][] = ['off', 'all', 'failures', 'sample'];
const MAX_PAGE = 50;

function numberValue(text: string): number {
  if (!/^\d+(\.\d+)?%?$/.test(text)) throw new InvalidArgumentError('Expected a number, such as 7.');
  return parseFloat(text);
}

function printSetting(session: Session, setting: Setting): void {
  const { mode, sample_percent, retention_days, dropped_calls, last_dropped_at } = setting;
  const facts = {
    Capture: mode === 'sample' ? `sample (${sample_percent}%)` : mode,
    'Days kept': retention_days,
    'Calls dropped': dropped_calls > 0 ? `${dropped_calls}, the last at ${toSecond(last_dropped_at)}` : 0,
  };
  session.print(setting, aligned(Object.entries(facts)));
}

async function status(session: Session): Promise<void> {
  const params = { project_id: await session.projectId() };
  printSetting(
    session,
    await (await session.inProject()).request('get', '/v1/projects/{project_id}/capture', { params }),
  );
}

async function set(
  session: Session,
  mode: Setting['mode'],
  { percent, days }: { percent?: number; days?: number },
) {
  if (percent !== undefined && mode !== 'sample')
    throw new StartupError('--percent goes with `keel capture set sample`.');
  const keel = await session.asUser();
  const params = { project_id: await session.projectId() };
  const body = { mode, sample_percent: percent, retention_days: days };
  printSetting(session, await keel.request('patch', '/v1/projects/{project_id}/capture', { params, body }));
}

async function sessions(session: Session, { limit }: { limit: number }): Promise<void> {
  const keel = await session.asUser();
  const query = { limit: Math.min(MAX_PAGE, limit) };
  const items = await firstOf(
    paged((position) => keel.request('get', '/v1/capture-sessions', { query: { ...query, ...position } })),
    limit,
  );
  const named = await readNames(
    keel,
    items.map(({ subject_id }) => subject_id),
  );
  const lines = table(items, 'Nothing is captured. See `keel capture status`.', (each) => ({
    SESSION: each.id,
    'LAST CALL': toSecond(each.last_call_at),
    SUBJECT: subjectText(each, named),
    'MODELS AND TOOLS': each.models.join(', '),
    CALLS: each.calls,
    FAILED: each.failed_calls,
    COST: dollars(each.cost_usd_micros),
  }));
  session.print({ items }, lines);
}

function partLines({ role, type, tool, text, cut }: Schemas['CapturedPart']): string[] {
  const label = type === 'text' ? role : [type.replace('_', ' '), tool].filter(Boolean).join(' ');
  return [`${label}:`, ...textLines(`${text}${cut ? ' [cut]' : ''}`).map((line) => `  ${line}`)];
}

function callLines(call: Call): string[] {
  const checks = Object.entries(call.bodies).flatMap(([name, body]) =>
    body ? [`${name.replace('_', ' ')} ${[body.check, ...body.alterations].join(', ')}`] : [],
  );
  const outcome = call.call?.outcome ?? (call.decision === 'deny' ? 'denied' : 'awaiting approval');
  return [
    `== ${toSecond(call.created_at)}  ${call.model}  ${outcome}  ${dollars(call.cost_usd_micros) ?? '-'}  ${call.permit_id}`,
    ...[...call.asked, ...call.answered].flatMap(partLines),
    `Against the signed digests: ${checks.join('; ') || 'nothing could be checked'}`,
    '',
  ];
}

/** A permit's or a session's id, for one of those or for a session as its caller named it. */
async function idOf(session: Session, given: string): Promise<string> {
  const isPermits: boolean = isUuid(given);
  if (isPermits || given.startsWith('ses_')) return given;
  const keel = await session.asUser();
  const [permit] = (await keel.request('get', '/v1/permits', { query: { search: given, limit: 1 } })).items;
  const query = { permit_id: permit?.id };
  const [found] =
    permit?.session_id === given ? (await keel.request('get', '/v1/capture-sessions', { query })).items : [];
  if (!found)
    throw new StartupError(`No captured session is called "${given}". See \`keel capture sessions\`.`);
  return found.id;
}

async function show(session: Session, given: string): Promise<void> {
  const id = await idOf(session, given);
  const keel = await session.asUser();
  const params = { id };
  if (!id.startsWith('ses_')) {
    const capture = await keel.request('get', '/v1/captures/{id}', { params });
    return session.print(capture, [...callLines(capture), `Session: ${capture.session_id}`]);
  }
  const read = (cursor?: string) =>
    keel.request('get', '/v1/capture-sessions/{id}', { params, query: { cursor } });
  let page = await read();
  const { items } = page;
  while (page.next_cursor) items.push(...(page = await read(page.next_cursor)).items);
  session.print({ session: page.session, items }, items.flatMap(callLines));
}

async function erase(
  session: Session,
  given: string | undefined,
  { subject, all }: { subject?: Subject; all?: true },
) {
  if ([given, subject, all].filter(Boolean).length !== 1)
    throw new StartupError("Name one thing to erase: a permit's or a session's id, --subject, or --all.");
  if (subject?.type === 'api_key' && !isUuid(subject.id))
    throw new StartupError('--subject: give the key by its id, from `keel api-keys list`.');
  const id = given && (await idOf(session, given));
  const body = id?.startsWith('ses_') ? { session_id: id } : { permit_id: id, subject, all };
  const reply = await (await session.inProject()).request('post', '/v1/capture-erasures', { body });
  session.print(
    reply,
    `Erased the ${reply.erased_calls === 1 ? 'capture of 1 call' : `captures of ${reply.erased_calls} calls`}.`,
  );
}

export function captureCommand(): Command {
  return commandGroup('capture', 'keep requests and replies, and read them as conversations', [
    remoteCommand('status', 'show which calls are captured').action(remotely(status)),
    remoteCommand('set', 'choose which calls are captured')
      .addArgument(new Argument('<mode>').choices(MODES))
      .option('--percent <number>', 'the share of calls in a sample', numberValue)
      .option('--days <number>', 'how long captures are kept', numberValue)
      .action(remotely(set)),
    remoteCommand('sessions', 'list sessions, the latest first')
      .addOption(limitOption(20))
      .action(remotely(sessions)),
    remoteCommand('show <id>', "print a session, or one permit's call; this goes on the chain").action(
      remotely(show),
    ),
    remoteCommand('erase [id]', "erase the captures of a session, or of one permit's call")
      .addOption(new Option('--subject <type:id>', "erase all of this subject's").argParser(subjectValue))
      .option('--all', 'erase every capture of the project')
      .action(remotely(erase)),
  ]);
}
