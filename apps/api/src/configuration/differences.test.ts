import fc from 'fast-check';
import { expect, test } from 'vitest';
import { canonicalJson } from '#evidence';
import { differences } from './differences.js';

test('two values have a difference exactly when they are not equal', () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, 0, '', false),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom('a', 'constructor'), tie('value')),
    ),
  }));
  fc.assert(
    fc.property(value, value, (a, b) => {
      expect(differences(a, b).length === 0).toBe(canonicalJson([a]) === canonicalJson([b]));
    }),
    {
      seed: 1,
      numRuns: 2000,
      examples: [
        [{ a: null }, { a: {} }],
        [[{}], []],
        [{}, { a: [] }],
      ],
    },
  );
});

test('a rule put in among others is the only difference', () => {
  const [a, b, c] = [{ cap: 1 }, { cap: 2 }, { cap: 3 }];
  expect(differences({ rules: [a, c] }, { rules: [a, b, c] })).toEqual([{ path: 'rules[1]', after: b }]);
  expect(differences({ rules: [a, b] }, { rules: [a, c] })).toEqual([
    { path: 'rules[1].cap', before: 2, after: 3 },
  ]);
});
