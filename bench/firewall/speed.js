// Times the firewall on 400 kB payloads, beside JSON.parse of the same bytes, which every request pays anyway.
// Given the dist folder of another build, it also gives the baseline's time as a ratio to that build's.
import { readFileSync, readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Firewall } from '../../dist/apps/api/src/firewall/firewall.js';
import { JsonDocument } from '../../dist/apps/api/src/platform/http/json-document.js';
import { fakes } from './fakes.js';
import { readPrompts } from './prompts.js';

const BYTES = 400_000;
const ROUNDS = 41;
const RUNS_PER_TURN = 3;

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

const [otherBuild] = process.argv.slice(2);
const other =
  otherBuild && (await import(pathToFileURL(resolve(otherBuild, 'apps/api/src/firewall/firewall.js')).href));

function cpuTime(work) {
  const start = process.cpuUsage();
  for (let run = 0; run < RUNS_PER_TURN; run++) work();
  const { user, system } = process.cpuUsage(start);
  return user + system;
}

/** The two take turns, so that a busy moment falls on both. It is the median of the rounds' ratios of CPU time. */
function ratioToOther(payload) {
  const ratios = Array.from({ length: ROUNDS }, () => {
    const [ours, theirs] = [Firewall, other.Firewall].map(({ baseline }) =>
      cpuTime(() => baseline.inspect(payload)),
    );
    return ours / theirs;
  });
  return { 'to the other build': ratios.sort((a, b) => a - b)[ROUNDS >> 1].toFixed(2) };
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
  return [
    name,
    {
      'JSON.parse': `${parsing.toFixed(2)} ms`,
      ...Object.fromEntries(cells),
      ...(other && ratioToOther(parsed)),
    },
  ];
});
console.table(Object.fromEntries(rows));

const history = (secret) =>
  JsonDocument.of({
    messages: [fill(code), secret, 'Go on.'].map((content) => ({ role: 'user', content })),
  });
const [clean, masked] = ['Nothing.', fakes.rsa_key('a')]
  .map(history)
  .map((each) => best(() => Firewall.baseline.screen(each)));
console.log(
  `Code with a key to mask in an earlier turn: ${masked.toFixed(1)} ms, ${(masked / clean).toFixed(1)}x that without`,
);
