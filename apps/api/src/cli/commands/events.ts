import type { Command } from 'commander';
import type { GovernanceEvent, KeelClient } from '#sdk';
import { readNames } from '../names.js';
import { firstOf, limitOption, pageSize } from '../option-values.js';
import { commandGroup, remoteCommand, remotely, type Session } from '../session.js';
import { toSecond } from '../terminal.js';

interface Options {
  limit: number;
  type?: string;
  permit?: string;
}

async function linesOf(keel: KeelClient, events: GovernanceEvent[]): Promise<string[]> {
  const named = await readNames(
    keel,
    events.flatMap((event) => [event.permit_id ? null : event.resource_id, event.actor_id]),
  );
  return events.map((event) => {
    const { actor_id: actor, payload } = event;
    const about = [
      event.permit_id ?? named(event.resource_id ?? ''),
      event.decision ?? event.outcome,
      typeof payload.failure_cause === 'string' && `(${payload.failure_cause})`,
      event.model,
      actor && named(actor) !== actor && `by ${named(actor)}`,
    ];
    return [toSecond(event.occurred_at), event.event_type.padEnd(28), ...about].filter(Boolean).join('  ');
  });
}

async function list(session: Session, { limit, type, permit }: Options): Promise<void> {
  const keel = await session.inProject();
  const items = await firstOf(
    keel.events.list({ limit: pageSize(limit), event_type: type, permit_id: permit }),
    limit,
  );
  session.print({ items }, items.length > 0 ? await linesOf(keel, items) : 'No event matches.');
}

async function tail(session: Session, { limit, type }: Options): Promise<void> {
  const keel = await session.inProject();
  const { events } = keel;
  const show = async (event: GovernanceEvent) => session.print(event, await linesOf(keel, [event]), 0);
  // The head is read first, so that an event which comes between these requests is shown, and only once.
  const [head] = (await events.list({ limit: 1 })).items;
  const recent = await firstOf(events.list({ limit: pageSize(limit), event_type: type }), limit);
  for (const event of recent.reverse())
    if (event.sequence_number <= (head?.sequence_number ?? 0)) await show(event);
  for await (const event of events.stream({
    event_types: type ? [type] : undefined,
    last_event_id: head?.event_id,
  }))
    await show(event);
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
