import { expect, test } from 'vitest';
import { governed, permitId, rule } from '../../support/calls.js';
import { refusing } from '../../support/outcomes.js';
import { answerChat, chatRequest } from '../../support/upstream.js';
import { ownersTerminal } from './terminal.js';

test('shows what failed and what to try, and calls a key by its name', async () => {
  const { project } = await governed({
    answer: (call, response) => (call.json.user ? refusing(404) : answerChat)(call, response),
    rules: [rule('require_human_review', undefined, { field: 'model', op: 'eq', value: 'gpt-4o' })],
  });
  const app = await project.key('client', { name: 'My app' });
  const send = async (fields) => permitId(await app.post('/v1/proxy/openai', chatRequest(fields)));
  await send({ context: { team: 'search' } });
  const [failed, waiting] = [await send({ user: 'fails' }), await send({ model: 'gpt-4o' })];
  const { keel } = ownersTerminal(project);

  const printed = await Promise.all(
    [
      `permits list --failed --search ${app.token}`,
      `permits show ${failed}`,
      `permits show ${waiting}`,
      'approvals list',
      'spend --by subject',
      'spend --by team',
      'events list',
    ].map((command) => keel(command)),
  );
  const [list, cause, review, approvals, bySubject, byTeam, events] = printed;
  expect(list).toMatch(
    /failed +My app +gpt-4o-mini +\d+ ms +\$0\.00 +not_found \(HTTP 404\)\n\n.*permits show/,
  );
  expect(list).not.toContain('succeeded');
  expect(cause).toMatch(/Cause +The provider openai has no such model or path \(HTTP 404\)\.\nTry +Check/);
  expect(review).toMatch(/Outcome +awaiting approval\n.*Policy +Test, version 1/s);
  expect(approvals).toContain('My app');
  expect(bySubject).toMatch(/My app +\$0\.00021 +3 +0 +1/);
  expect(byTeam).toMatch(/search +\$0\.00021 +1.*\(no team\) +\$0\.00 +2/s);
  expect(events).toMatch(/api_key\.created +My app +.*by owner@example\.test/);
  expect(printed.join()).not.toContain(app.id);
});
