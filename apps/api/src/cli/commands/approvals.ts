import type { Command } from 'commander';
import { readNames, subjectText } from '../names.js';
import { firstOf, limitOption, pageSize } from '../option-values.js';
import { commandGroup, remoteCommand, remotely, type Session } from '../session.js';
import { targetHeading, targetText } from '../targets.js';
import { dollars, table, toSecond } from '../terminal.js';

async function list(session: Session, { limit }: { limit: number }): Promise<void> {
  const keel = await session.inProject();
  const items = await firstOf(
    keel.permits.list({ status: 'awaiting_attestation', limit: pageSize(limit) }),
    limit,
  );
  const named = await readNames(
    keel,
    items.map(({ subject_id }) => subject_id),
  );
  const target = targetHeading(items.map(({ resource_provider }) => resource_provider));
  const lines = table(items, 'Nothing is awaiting approval.', (permit) => ({
    PERMIT: permit.id,
    SUBJECT: subjectText(permit, named),
    ACTION: permit.action_name,
    [target]: permit.resource_model,
    'UP TO': dollars(permit.projected_cost?.amount_micros),
    EXPIRES: toSecond(permit.expires_at),
  }));
  session.print({ items }, lines);
}

async function show(session: Session, id: string): Promise<void> {
  const request = await (
    await session.asUser()
  ).request('get', '/v1/permits/{id}/request', { params: { id } });
  // The body is printed as it would be sent: parsing it again could change a number.
  session.print(request, [
    `To ${targetText(request)}:`,
    request.body,
    ...request.files.map((file) => `File: ${file.filename} (${file.media_type}, ${file.size_bytes} bytes)`),
  ]);
}

const attest = (attestation_type: 'approve' | 'reject') =>
  remotely(async (session, id: string, { reason }: { reason?: string }) => {
    const permit = await (
      await session.inProject()
    ).permits.attest(id, { attestation_type, rationale: reason });
    const outcomes = {
      allow: 'Approved.',
      deny: 'Rejected.',
      challenge: 'Your approval is recorded. The permit needs more.',
    };
    session.print(permit, outcomes[permit.decision]);
  });

export function approvalsCommand(): Command {
  const reason = ['--note, --reason <text>', 'why, for the record'] as const;
  return commandGroup('approvals', 'approve or reject the requests that are awaiting approval', [
    remoteCommand('list', 'list the requests awaiting approval, newest first')
      .addOption(limitOption(50))
      .action(remotely(list)),
    remoteCommand('show <permit-id>', 'print what such a call would send').action(remotely(show)),
    remoteCommand('approve <permit-id>', 'let a request go ahead')
      .option(...reason)
      .action(attest('approve')),
    remoteCommand('reject <permit-id>', 'refuse a request')
      .option(...reason)
      .action(attest('reject')),
  ]);
}
