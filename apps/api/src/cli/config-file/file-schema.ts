import { z } from 'zod';
import { closedObject, explained } from '#policy';
import { configFields, providerFields, providersOf } from '../../configuration/configuration.js';
import { dollars } from '../../configuration/dollars.js';
import { subjectSchema } from '../../identity/subject.js';
import { secretsIn } from '../../models/providers/endpoints/header-rules.js';
import { tokenCount } from '../../permits/permits.schemas.js';
import { freeForm, instant, shortText } from '../../platform/http/validation.js';
import { secretReference, textWithReference } from './references.js';

const orReference = (field: z.ZodType) => z.union([field, textWithReference]).optional();

/** As the file has it. What a reference stands for is checked once it is filled in. */
const provider = closedObject({
  ...providerFields,
  api_key: secretReference.optional().describe('${NAME} of the variable that holds the key.'),
  session_token: secretReference.optional().describe('For Bedrock, with temporary credentials.'),
  base_url: orReference(providerFields.base_url),
  api_version: orReference(providerFields.api_version),
  region: orReference(providerFields.region),
  access_key_id: orReference(providerFields.access_key_id),
}).superRefine(({ headers }, context) => {
  if (secretsIn(headers ?? {}).every((value) => value.includes('${'))) return;
  const message = 'a header that is named like a credential must take it from ${NAME}';
  context.addIssue({ code: 'custom', path: ['headers', 'set'], message });
});

const count = z.int().min(0).optional();

const example = closedObject({
  name: shortText,
  request: closedObject({
    model: shortText.describe('provider/model, or a name under models.'),
    operation: shortText.default('generate.text'),
    action: shortText.default('ai.generate'),
    subject: subjectSchema.default({ type: 'user', id: 'example' }),
    input_tokens: tokenCount.default(0),
    max_output_tokens: tokenCount.optional(),
    tools: z.array(shortText).optional().describe('The names of the tools offered.'),
    context: freeForm.optional(),
    attributes: freeForm.optional().describe('Rules read these as attrs.*.'),
    // A fixed day, so that no example passes on weekdays and fails on Sundays.
    time: instant.prefault('2026-01-05T12:00:00Z').describe('By default, a Monday at noon UTC.'),
  }),
  used: closedObject({ usd: dollars().optional(), tokens: count, requests: count, repeats: count })
    .optional()
    .describe('What every limit has already counted, in its own window, for this caller.'),
  expect: closedObject({
    decision: z.enum(['allow', 'deny', 'throttle', 'challenge']),
    reason_code: shortText.optional(),
    policy: shortText.optional().describe('The name of the policy that decides, or limits.'),
    max_output_tokens: tokenCount.optional().describe('The cap that the permit sets.'),
    warnings: z.array(shortText).optional().describe('The codes of all its warnings.'),
  }),
});
export type Example = z.infer<typeof example>;

export const configFile = explained(
  closedObject({
    ...configFields,
    providers: providersOf(provider).describe('Where calls go, and with which keys.'),
    tests: z.array(example).nullish().describe('Example requests, and the decisions that they must get.'),
  }).meta({ title: 'keel.yaml' }),
);
export type ConfigFile = z.infer<typeof configFile>;

/** For editors. It refers to nothing outside itself, and is of the draft that they all read. */
export const editorSchema = () => z.toJSONSchema(configFile, { io: 'input', target: 'draft-7' });
