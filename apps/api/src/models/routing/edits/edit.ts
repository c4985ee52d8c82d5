import { hash } from 'node:crypto';
import { RE2JS } from 're2js';
import { z } from 'zod';
import { patternProblem } from '#policy';
import { shortText } from '../../../platform/http/validation.js';
import { PROVIDERS } from '../../providers/catalogue.js';
import { parseField } from './field-path.js';

const MAX_EDITS = 32;
const MAX_REWRITES = 8;
const MAX_STEPS = 16;
const MAX_VALUE_BYTES = 64 * 1024;

/** In a replacement: a group, or a dollar sign. */
export const REFERENCE = /\$([\d$])/g;

const USAGE = "Keel uses it to have a stream's usage reported";
const KEELS_OWN = new Map([
  ['model', "Keel sets it to the target's model"],
  ['stream', 'the caller chooses whether its reply is streamed'],
  ['stream_options', USAGE],
  ['stream_options.include_usage', USAGE],
]);

function fieldProblem(field: string): string | undefined {
  const steps = parseField(field);
  if (!steps) return 'expected a path such as reasoning.effort, tools[*].strict or metadata["a.b"]';
  if (steps.length > MAX_STEPS) return `is more than ${MAX_STEPS} levels deep`;
  // Some servers match names in any case.
  const [first = '', second = ''] = steps.map((step) => String(step).toUpperCase().toLowerCase());
  const name = first === 'stream_options' && second ? `${first}.${second}` : first;
  const reason = KEELS_OWN.get(name);
  return reason && `${name} cannot be edited, because ${reason}`;
}

function replacementProblem(pattern: string, replacement: string): string | undefined {
  if (replacement.replace(REFERENCE, '').includes('$'))
    return 'has a $ that is not one of $0 to $9. For a dollar sign, write $$.';
  const groups = RE2JS.compile(pattern).groupCount();
  const [missing] = [...replacement.matchAll(REFERENCE)].find(([, group]) => Number(group) > groups) ?? [];
  return missing && `uses ${missing}, but the pattern has no such group`;
}

const PROTOCOLS = [
  ...new Set(PROVIDERS.flatMap(({ protocols }) => protocols.map(({ name }) => name))),
  // Its module is loaded only where it is used.
  'bedrock.converse',
];

const where = {
  field: shortText
    .superRefine((field, context) => {
      const problem = fieldProblem(field);
      if (problem) context.addIssue(problem);
    })
    .meta({
      description: "A path in the provider's own payload. `[*]` stands for every item of a list.",
      examples: ['tools[*].function.strict'],
    }),
  protocols: z
    .array(z.enum(PROTOCOLS))
    .min(1)
    .max(PROTOCOLS.length)
    .optional()
    .describe(
      'It applies only to requests in these. By default all, except that `set` skips counts and compaction.',
    ),
};

const set = z.strictObject({
  op: z.literal('set'),
  ...where,
  value: z
    .unknown()
    .refine((value) => value !== undefined, { error: 'is required', abort: true })
    .refine((value) => Buffer.byteLength(JSON.stringify(value)) <= MAX_VALUE_BYTES, {
      error: `is larger than ${MAX_VALUE_BYTES} bytes`,
    })
    .describe('Any JSON.'),
});

const remove = z.strictObject({ op: z.literal('remove'), ...where });

const rewrite = z
  .strictObject({
    op: z.literal('rewrite'),
    ...where,
    pattern: z
      .string()
      .min(1)
      .describe('An RE2 pattern. Every match in the text at or below `field` is replaced.'),
    replacement: z
      .string()
      .max(4096)
      .describe('`$0` is the match, `$1` to `$9` its groups, and `$$` a dollar sign.'),
  })
  .superRefine(({ pattern, replacement }, context) => {
    const inPattern = patternProblem(pattern);
    const message = inPattern ?? replacementProblem(pattern, replacement);
    if (message) context.addIssue({ code: 'custom', path: [inPattern ? 'pattern' : 'replacement'], message });
  });

const edit = z
  .discriminatedUnion('op', [set, remove, rewrite], { error: 'expected an op of set, remove or rewrite' })
  .meta({ id: 'TargetEdit' });
export type Edit = z.infer<typeof edit>;

export const editList = z
  // Counted first, so that no pattern of a list past the limit is compiled.
  .preprocess((edits, context) => {
    if (Array.isArray(edits) && edits.length > MAX_EDITS)
      context.addIssue(`expected at most ${MAX_EDITS} edits`);
    return edits;
  }, z.array(edit).max(MAX_EDITS))
  .refine((edits) => edits.filter(({ op }) => op === 'rewrite').length <= MAX_REWRITES, {
    error: `expected at most ${MAX_REWRITES} rewrites`,
  })
  .describe("Made in order to the provider's own payload, before the firewall and policy judge it.");

/** How evidence names a target's edits. */
export const digestOf = (edits: readonly Edit[]) => hash('sha256', JSON.stringify(edits));

const OPERATORS_TEXT = new Set(['value', 'pattern', 'replacement']);

/**
 * Any part of a definition, with `(secret)` for the text that its edits set or look for.
 *
 * @param isInside the value is itself such a member of an edit, or lies in one
 */
export function concealed<Value>(value: Value, isInside = false): Value {
  if (typeof value === 'string' && isInside) return '(secret)' as Value;
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item: unknown) => concealed(item, isInside)) as Value;
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [
      key,
      concealed(member, isInside || OPERATORS_TEXT.has(key)),
    ]),
  ) as Value;
}
