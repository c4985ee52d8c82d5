import { expect, test } from 'vitest';
import { follow, press, seriousViolations, shown, useBrowser } from '../support/browser.js';
import { governed, officialClients } from '../support/calls.js';
import { sessionsOf } from '../support/capture.js';
import { sql } from '../support/database.js';
import { answerWith } from '../support/upstream.js';

const open = useBrowser();

const QUESTION = 'Is it cold in <img src=x onerror=alert(1)> Oslo?';
const RESULT = 'Minus four, with snow.';
const answer = answerWith(({ bytes }) =>
  bytes.includes(RESULT)
    ? { text: ['Yes, it is', ' cold.'] }
    : {
        text: ['Let me look.'],
        toolCalls: [{ id: 'toolu_1', name: 'weather', arguments: { city: 'Oslo' } }],
      },
);

async function runAgent(anthropic) {
  const messages = [{ role: 'user', content: QUESTION }];
  const tools = [{ name: 'weather', input_schema: { type: 'object' } }];
  const system = ['You answer questions about the weather.', 'Be brief.'].map((text) => ({
    type: 'text',
    text,
  }));
  const ask = () =>
    anthropic.messages
      .stream({ model: 'claude-haiku-4-5', max_tokens: 200, system, tools, messages })
      .finalMessage();
  const { content } = await ask();
  const result = { type: 'tool_result', tool_use_id: content.at(-1).id, content: RESULT };
  messages.push({ role: 'assistant', content }, { role: 'user', content: [result] });
  await ask();
}

test('an operator turns capture on, reads a session with its tool call, and erases it', async () => {
  const { project } = await governed({ answer });
  const { anthropic } = officialClients(await project.key('client', { name: 'weather-bot' }));
  const readings = async () =>
    (
      await sql("SELECT FROM chain_entries WHERE project_id = $1 AND event_type = 'capture.read'", [
        project.id,
      ])
    ).length;
  const page = await open(project.owner, { project, path: '/console/sessions' });
  await follow(page, 'Turn capture on');
  await page.getByLabel('Calls to capture').selectOption('All calls');
  await press(page, 'Save');
  await shown(page, 'All calls are captured, and kept for 7 days.');

  await runAgent(anthropic);
  await sessionsOf(project, 2);
  await follow(page, 'See the sessions');
  await page.getByRole('row').filter({ hasText: 'weather-bot' }).getByText('claude-haiku-4-5').click();

  const [first, second] = ['Call 1', 'Call 2'].map((name) => page.getByRole('region', { name }));
  await shown(second, 'Request and reply match their signed digests');
  const parts = async (call) =>
    (await call.getByRole('listitem').allInnerTexts()).map((text) => text.replace(/\s+/g, ' '));
  expect(await parts(first)).toEqual([
    'System You answer questions about the weather. … Show all 50 characters',
    `User ${QUESTION}`,
    'Model Let me look.',
    'Tool call weather {"city":"Oslo"}',
  ]);
  expect(await parts(second)).toEqual([`Tool result weather ${RESULT}`, 'Model Yes, it is cold.']);
  expect(await first.innerText()).toMatch(/1,000 tokens in, 100 out\s+\$0\.0015/);
  expect(await seriousViolations(page)).toEqual([]);

  await follow(second, 'Permit');
  const card = page.getByRole('dialog').getByRole('region', { name: 'Capture' });
  await shown(card, 'Open its session (2 calls)');
  expect(await readings()).toBe(1);
  await press(card, 'Show request and reply');
  await card.getByText(/^Request \(/).click();
  expect(await card.getByRole('group', { name: 'request', exact: true }).innerText()).toContain(
    '"tool_use_id":"toolu_1"',
  );
  expect(await seriousViolations(page)).toEqual([]);
  await follow(card, 'Open its session');
  expect(await readings()).toBe(2);

  await page.setViewportSize({ width: 375, height: 740 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(0);
  await press(page, 'Erase session');
  await press(page.getByRole('dialog'), 'Erase');
  await shown(page, 'Nothing is captured yet');
  expect(await sql('SELECT FROM captures WHERE project_id = $1', [project.id])).toEqual([]);
});
