import { Option, type Command } from 'commander';
import type { Permit, Subject } from '#sdk';
import { firstOf, limitOption, pageSize, subjectValue, timeValue } from '../option-values.js';
import { commandGroup, remoteCommand, remotely, type Session } from '../session.js';
import { aligned, dollars, table, toSecond } from '../terminal.js';

interface ListOptions {
  limit: number;
  decision?: Permit['decision'];
  subject?: Subject;
  from?: string;
}

async function list(session: Session, { limit, decision, subject, from }: ListOptions): Promise<void> {
  const query = {
    limit: pageSize(limit),
    decision,
    subject_type: subject?.type,
    subject_id: subject?.id,
    start_date: from,
  };
  const items = await firstOf((await session.inProject()).permits.list(query), limit);
  const lines = table(items, 'No permit matches.', (permit) => ({
    PERMIT: permit.id,
    TIME: toSecond(permit.created_at),
    DECISION: permit.decision,
    SUBJECT: `${permit.subject_type}:${permit.subject_id}`,
    MODEL: permit.resource_model,
    COST: dollars(permit.actual_cost_usd_micros),
    REASON: permit.reason_code,
  }));
  session.print({ items }, lines);
}

async function show(session: Session, id: string): Promise<void> {
  const permit = await (await session.inProject()).permits.get(id);
  const facts = {
    Permit: permit.id,
    Time: permit.created_at,
    Decision: `${permit.decision} (${permit.reason_code})`,
    Message: permit.message,
    Status: permit.status,
    Subject: `${permit.subject_type}:${permit.subject_id}`,
    Action: permit.action_name,
    Provider: permit.resource_provider,
    Model: permit.resource_model,
    Policy: `${permit.policy_id}, version ${permit.policy_version}`,
    'Input tokens': permit.actual_input_tokens,
    'Output tokens': permit.actual_output_tokens,
    Cost: dollars(permit.actual_cost_usd_micros),
  };
  session.print(permit, aligned(Object.entries(facts)));
}

export function permitsCommand(): Command {
  return commandGroup('permits', 'see what was allowed and denied, and why', [
    remoteCommand('list', 'list permits, newest first')
      .addOption(new Option('--decision <decision>', 'only these').choices(['allow', 'deny', 'challenge']))
      .option('--subject <type:id>', "only this subject's", subjectValue)
      .option('--from <time>', 'a date, or a span back from now such as 2h', timeValue('ago'))
      .addOption(limitOption(20))
      .action(remotely(list)),
    remoteCommand('show <id>', 'show one permit').action(remotely(show)),
  ]);
}
