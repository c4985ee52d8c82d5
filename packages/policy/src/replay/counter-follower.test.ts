import { expect, test } from 'vitest';
import { holding } from '../counters.js';
import { CounterFollower } from './counter-follower.js';

const METER = 'usd_micros/daily/subject';

test('past its capacity it forgets the oldest counters, and takes them on trust rather than fail', () => {
  const follower = new CounterFollower(10);
  follower.pristine = true;
  for (let scope = 0; scope < 100; scope++) {
    follower.check({ [METER]: `s${scope}` }, {}, 1);
    follower.apply({ ...holding(1, { usd_micros: 5, tokens: 0 }), counters: { [METER]: `s${scope}` } }, 1);
  }
  const assumed = follower.counts.counters_assumed;
  follower.check({ [METER]: 's0' }, { [METER]: [[1, 0, 5]] }, 1);
  expect(follower.counts.counters_assumed).toBe(assumed + 1);
  expect(() => follower.check({ [METER]: 's99' }, {}, 1)).toThrow(/replay gives \[\[1,0,5\]\]/);
});
