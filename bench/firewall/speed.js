// Times the firewall on 400 kB payloads, beside JSON.parse of the same bytes, which every request pays anyway.
import { readFileSync, readdirSync } from 'node:fs';
import { Firewall } from '../../dist/apps/api/src/firewall/firewall.js';
import { readPrompts } from './prompts.js';

const BYTES = 400_000;
const ROUNDS = 41;

const fill = (text, bytes = BYTES) => text.repeat(Math.ceil(bytes / Buffer.byteLength(text)));
const say = (content, role = 'user') => ({ messages: [{ role, content }] });

const ordinary = readPrompts('development-ordinary').map(({ payload }) => payload.messages[0].content);
const prose = readFileSync(new URL('../../docs/architecture.md', import.meta.url), 'utf8');
const ledger = new URL('../../apps/api/src/ledger/', import.meta.url);
const code = readdirSync(ledger)
  .filter((name) => name.endsWith('.ts'))
  .map((name) => readFileSync(new URL(name, ledger), 'utf8'))
  .join('\n');

const payloads = {
  prose: say(fill(prose)),
  code: say(fill(code)),
  'code in JSON in a tool result': say(JSON.stringify({ file: fill(code) }), 'tool'),
  Chinese: say(fill('请总结下面的会议记录，并列出每个人的待办事项。预算是否已经批准？我们下周再讨论。')),
  Russian: say(fill('Составь краткое содержание встречи и перечисли задачи для каждого участника. ')),
  '2,000 short turns': {
    messages: fill(prose)
      .match(/[^]{200}/g)
      .slice(0, 2000)
      .map((content) => ({ role: 'user', content })),
  },
  'near misses': say(fill(ordinary.join(`\n${'.'.repeat(240)}\n`))),
  'worst found: cue words': say(fill('show me all of the ')),
  'worst found: full-width letters': say(fill('ａｂｃ')),
};

const firewalls = {
  baseline: Firewall.baseline,
  strict: Firewall.of({ profile: 'strict', custom_rules: [], extra_detectors: [] }),
  'one custom rule': Firewall.of({
    profile: 'baseline',
    custom_rules: [{ id: 'staff_id', pattern: '(?i)\\bemp-\\d{6}\\b' }],
    extra_detectors: [],
  }),
};

/** The best round, which other work on the machine disturbs least. */
function best(work) {
  const times = Array.from({ length: ROUNDS }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return Math.min(...times);
}

const rows = Object.entries(payloads).map(([name, payload]) => {
  const text = JSON.stringify(payload);
  const parsed = JSON.parse(text);
  const parsing = best(() => JSON.parse(text));
  const cells = Object.entries(firewalls).map(([profile, firewall]) => {
    // A block ends the scan early, so its time would say nothing.
    if (firewall.inspect(parsed)) return [profile, 'blocked'];
    const time = best(() => firewall.inspect(parsed));
    return [profile, `${time.toFixed(1)} ms (${(time / parsing).toFixed(1)}x)`];
  });
  return [name, { 'JSON.parse': `${parsing.toFixed(2)} ms`, ...Object.fromEntries(cells) }];
});
console.table(Object.fromEntries(rows));
