import { expect, test } from 'vitest';
import { rule } from '../support/calls.js';
import { succeeded } from '../support/client.js';
import { createProject } from '../support/project.js';

const isFirst = { field: 'subject.id', op: 'eq', value: 'a:1' };
const isFree = { field: 'context.tier', op: 'eq', value: 'free' };

test.each([
  ['one subject', isFirst, ['user:a:1']],
  ['every other subject', { not: isFirst }, ['user:b']],
  ['one subject, some of the time', { all: [isFirst, isFree] }, ['user:a:1']],
  ['one subject or anyone on a tier', { any: [isFirst, isFree] }, ['user:a:1', 'user:b']],
  ['anyone off a tier', { not: isFree }, ['user:a:1', 'user:b']],
  ['a subject that has not called yet', { ...isFirst, value: 'c' }, [null]],
])('shows a cap on %s only for those whom it can stop', async (_, condition, scopes) => {
  const project = await createProject();
  await project.addPolicy(
    rule('deny_if_cost_exceeds', { window: 'daily', cap_micros: 1_000_000, per: 'subject' }, condition),
  );
  for (const id of ['a:1', 'b'])
    await succeeded(
      project.client.post(
        '/v1/permits',
        project.permitRequest({ max_output_tokens_requested: 100 }, { subject: { type: 'user', id } }),
      ),
    );
  const { items } = await succeeded(project.owner.get('/v1/limits'));
  expect(items.map(({ scope }) => scope).sort()).toEqual(scopes);
});
