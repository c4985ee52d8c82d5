import { Option, type Command } from 'commander';
import { KEY_LIMITS_ID, OVERRIDES_ID, splitPrefixed } from '#policy';
import type { Permit } from '#sdk';
import { readNames, subjectText } from '../names.js';
import { firstOf, limitOption, pageSize, timeValue } from '../option-values.js';
import { commandGroup, remoteCommand, remotely, type Session } from '../session.js';
import { isToolProvider, targetHeading } from '../targets.js';
import { aligned, dollars, table, toSecond } from '../terminal.js';

interface ListOptions {
  limit: number;
  decision?: Permit['decision'];
  failed?: true;
  search?: string;
  subject?: string;
  tool?: string;
  from?: string;
}

/** A whole key that is pasted in must not travel in an address, where proxies log it. Its prefix finds it too. */
const withoutSecret = (text: string | undefined) => text?.replace(/(keel_sk_\w{8})\w+/, '$1');

const milliseconds = (time: number | null | undefined) => (time == null ? undefined : `${time} ms`);

/** How a request stands, in one word or two. */
function outcomeOf({ call, decision, display_decision, status }: Permit): string {
  if (call) return call.outcome;
  if (decision === 'challenge') return 'awaiting approval';
  if (decision === 'deny') return display_decision === 'throttle' ? 'throttled' : 'denied';
  return status === 'expired' || status === 'revoked' ? status : 'allowed';
}

function reasonOf({ call, reason_code }: Permit): string {
  if (!call?.failure) return reason_code;
  return call.failure.cause + (call.provider_status ? ` (HTTP ${call.provider_status})` : '');
}

async function list(
  session: Session,
  { limit, from, search, subject, ...filters }: ListOptions,
): Promise<void> {
  const query = {
    limit: pageSize(limit),
    decision: filters.decision,
    failed: filters.failed,
    model: filters.tool,
    search: withoutSecret(search),
    subject: withoutSecret(subject),
    start_date: from,
  };
  const keel = await session.inProject();
  const items = await firstOf(keel.permits.list(query), limit);
  const named = await readNames(
    keel,
    items.map(({ subject_id }) => subject_id),
  );
  const target = targetHeading(items.map(({ resource_provider }) => resource_provider));
  const lines = table(items, 'No permit matches.', (permit) => ({
    PERMIT: permit.id,
    TIME: toSecond(permit.created_at),
    OUTCOME: outcomeOf(permit),
    SUBJECT: subjectText(permit, named),
    [target]: permit.resource_model,
    DURATION: milliseconds(permit.call?.duration_ms),
    COST: dollars(permit.actual_cost_usd_micros),
    REASON: reasonOf(permit),
  }));
  const failed = items.find(({ call }) => call?.failure);
  if (failed) lines.push('', `To see what to try: keel permits show ${failed.id}`);
  session.print({ items }, lines);
}

function policyOf({ policy_id: id, policy_version, key_id }: Permit): string | undefined {
  // The version of a key's limits is how many derivations lie between that key and its root.
  if (id === KEY_LIMITS_ID)
    return `the limits of ${policy_version === '0' ? 'key' : 'a key derived from'} ${key_id}`;
  if (id === OVERRIDES_ID) return 'the project-wide limits';
  return id === 'default' ? undefined : `${id}, version ${policy_version}`;
}

function targetOf({ resource_provider: Provider, resource_model: Model }: Permit): Record<string, string> {
  if (!isToolProvider(Provider)) return { Provider, Model };
  const tool = splitPrefixed(Model);
  return tool ? { 'MCP server': tool.slug, Tool: tool.name } : { 'MCP server': Model };
}

async function show(session: Session, id: string): Promise<void> {
  const keel = await session.inProject();
  const permit = await keel.permits.get(id);
  const { call, key_id, message } = permit;
  const [policy = '-', envelope] = [policyOf(permit), permit.budget_envelope?.envelope_id];
  const named = await readNames(keel, [permit.subject_id, key_id, policy, envelope, message]);
  const isModel = !isToolProvider(permit.resource_provider);
  const facts = {
    Permit: permit.id,
    Request: permit.request_id,
    Time: permit.created_at,
    Outcome: outcomeOf(permit) + (call?.cached ? ', from the cache' : ''),
    ...(call?.failure && { Cause: call.failure.message, Try: call.failure.advice }),
    ...(call && isModel && { 'Provider status': call.provider_status }),
    ...(call && { Duration: milliseconds(call.duration_ms) }),
    ...(call && isModel && { 'First token': milliseconds(call.first_token_ms) }),
    Decision: `${permit.decision} (${permit.reason_code})`,
    Message: named(message),
    Status: permit.status,
    Subject: subjectText(permit, named),
    Key: named(key_id) + (permit.key_is_derived ? ' (derived)' : ''),
    ...(permit.team !== null && { Team: permit.team }),
    Action: permit.action_name,
    ...targetOf(permit),
    Policy: named(policy),
    ...(envelope && { Envelope: named(envelope) }),
    ...(isModel && {
      'Input tokens': permit.actual_input_tokens,
      'Output tokens': permit.actual_output_tokens,
    }),
    Cost: dollars(permit.actual_cost_usd_micros)?.concat(
      permit.accounting_disposition === 'estimated'
        ? ` (an estimate${isModel ? ', like the tokens' : ''})`
        : '',
    ),
  };
  session.print(permit, aligned(Object.entries(facts)));
}

export function permitsCommand(): Command {
  return commandGroup('permits', 'see what was allowed, what was denied and what failed, and why', [
    remoteCommand('list', 'list permits, newest first')
      .addOption(new Option('--decision <decision>', 'only these').choices(['allow', 'deny', 'challenge']))
      .option('--failed', 'only calls that did not work')
      .option('--search <id>', "any id: of a permit, request, job, event or session, or a key's prefix")
      .option('--subject <subject>', "only this subject's: 42, user:42, or a key's name")
      .option('--tool <name>', 'only calls to this MCP tool, such as github__create_issue')
      .option('--from <time>', 'a date, or a span back from now such as 2h', timeValue('ago'))
      .addOption(limitOption(20))
      .action(remotely(list)),
    remoteCommand('show <id>', 'show one permit').action(remotely(show)),
  ]);
}
