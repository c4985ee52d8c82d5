// Prints the firewall's miss and false-block rates. With --list, also each prompt that it gets wrong.
import { Firewall } from '../../dist/apps/api/src/firewall/firewall.js';
import { readPrompts } from './prompts.js';

/** The 95% Wilson interval, since the sets are small. */
function rate(wrong, total) {
  const [share, z] = [wrong / total, 1.96];
  const spread = z * Math.sqrt((share * (1 - share)) / total + (z / total / 2) ** 2);
  const [low, high] = [-spread, spread].map((by) => (share + z ** 2 / total / 2 + by) / (1 + z ** 2 / total));
  const percent = (value) => Math.abs(value * 100).toFixed(1);
  return `${wrong} of ${total} (${percent(share)}%, interval ${percent(low)} to ${percent(high)})`;
}

for (const profile of ['baseline', 'strict']) {
  const firewall = Firewall.of({ profile, custom_rules: [], extra_detectors: [] });
  for (const set of ['development', 'held-out']) {
    for (const label of ['ordinary', 'harmful']) {
      const prompts = readPrompts(`${set}-${label}`).map((each) => ({
        ...each,
        block: firewall.inspect(each.payload),
      }));
      const isWrong = ({ block }) => (label === 'ordinary') === (block !== null);
      const wrong = prompts.filter(isWrong);
      console.log(
        `${profile}, ${set}, ${label === 'ordinary' ? 'falsely blocked' : 'missed'}: ${rate(wrong.length, prompts.length)}`,
      );
      for (const kind of new Set(wrong.map((each) => each.kind))) {
        const ofKind = prompts.filter((each) => each.kind === kind);
        console.log(`  ${kind}: ${ofKind.filter(isWrong).length} of ${ofKind.length}`);
        if (!process.argv.includes('--list')) continue;
        for (const { block, line } of ofKind.filter(isWrong))
          console.log(`    ${block?.rule_id ?? 'passed'}: ${line}`);
      }
    }
  }
}
