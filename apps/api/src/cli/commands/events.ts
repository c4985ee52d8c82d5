import type { Command } from 'commander';
import type { GovernanceEvent } from '#sdk';
import { firstOf, limitOption, pageSize } from '../option-values.js';
import { commandGroup, remoteCommand, remotely, type Session } from '../session.js';
import { toSecond } from '../terminal.js';

interface Options {
  limit: number;
  type?: string;
  permit?: string;
}

function lineOf(event: GovernanceEvent): string {
  const about = [event.permit_id ?? event.resource_id, event.decision ?? event.outcome, event.model];
  return [toSecond(event.occurred_at), event.event_type.padEnd(28), ...about].filter(Boolean).join('  ');
}

async function list(session: Session, { limit, type, permit }: Options): Promise<void> {
  const { events } = await session.inProject();
  const items = await firstOf(
    events.list({ limit: pageSize(limit), event_type: type, permit_id: permit }),
    limit,
  );
  session.print({ items }, items.length > 0 ? items.map(lineOf) : 'No event matches.');
}

async function tail(session: Session, { limit, type }: Options): Promise<void> {
  const { events } = await session.inProject();
  const show = (event: GovernanceEvent) => session.print(event, lineOf(event), 0);
  // The head is read first, so that an event which comes between these requests is shown, and only once.
  const [head] = (await events.list({ limit: 1 })).items;
  const recent = await firstOf(events.list({ limit: pageSize(limit), event_type: type }), limit);
  recent
    .filter((event) => event.sequence_number <= (head?.sequence_number ?? 0))
    .reverse()
    .forEach(show);
  for await (const event of events.stream({
    event_types: type ? [type] : undefined,
    last_event_id: head?.event_id,
  }))
    show(event);
}

export function eventsCommand(): Command {
  const type = ['--type <event type>', 'only these, such as permit.evaluated'] as const;
  return commandGroup('events', "read and follow a project's chain of events", [
    remoteCommand('list', 'list events, newest first')
      .option(...type)
      .option('--permit <id>', "only this permit's")
      .addOption(limitOption(20))
      .action(remotely(list)),
    remoteCommand('tail', 'show the latest events, then each new one; with --json, one object a line')
      .option(...type)
      .addOption(limitOption(10))
      .action(remotely(tail)),
  ]);
}
