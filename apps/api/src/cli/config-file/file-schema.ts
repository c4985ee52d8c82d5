import { z } from 'zod';
import { closedObject, explained, splitPrefixed } from '#policy';
import {
  configFields,
  mcpServersOf,
  providerFields,
  providersOf,
} from '../../configuration/configuration.js';
import { dollars } from '../../configuration/dollars.js';
import { checkAddress, mcpServerFields } from '../../configuration/mcp-server-entry.js';
import { subjectSchema } from '../../identity/subject.js';
import { secretsIn } from '../../models/providers/endpoints/header-rules.js';
import { tokenCount } from '../../permits/permits.schemas.js';
import { freeForm, instant, shortText } from '../../platform/http/validation.js';
import { secretReference, textWithReference } from './references.js';

const orReference = <Field extends z.ZodType>(field: Field) => z.union([field, textWithReference]).optional();

const SECRET_IN_HEADER = 'a header that is named like a credential must take it from ${NAME}';

const refersForSecrets = (set: Record<string, string> = {}) =>
  secretsIn({ set }).every((value) => value.includes('${'));

/** As the file has it. What a reference stands for is checked once it is filled in. */
const provider = closedObject({
  ...providerFields,
  api_key: secretReference.optional().describe('${NAME} of the variable that holds the key.'),
  session_token: secretReference.optional().describe('For Bedrock, with temporary credentials.'),
  base_url: orReference(providerFields.base_url),
  api_version: orReference(providerFields.api_version),
  region: orReference(providerFields.region),
  access_key_id: orReference(providerFields.access_key_id),
}).refine(({ headers }) => refersForSecrets(headers?.set), {
  path: ['headers', 'set'],
  error: SECRET_IN_HEADER,
});

function urlRefersForSecrets(url = ''): boolean {
  const password = /^[^/]*\/\/[^/:]*:([^/]*)@/.exec(url)?.[1];
  const query = new URLSearchParams(url.split('?')[1]?.replace(/[^&=]+=/g, (name) => name.toLowerCase()));
  return refersForSecrets({ ...Object.fromEntries(query), ...(password && { password }) });
}

const mcpServer = closedObject({
  ...mcpServerFields,
  upstream_url: orReference(mcpServerFields.upstream_url),
})
  .superRefine(checkAddress)
  .refine(({ headers }) => refersForSecrets(headers), { path: ['headers'], error: SECRET_IN_HEADER })
  .refine(({ upstream_url }) => urlRefersForSecrets(upstream_url), {
    path: ['upstream_url'],
    error: 'a password, or a parameter that is named like a credential, must come from ${NAME}',
  });

const count = z.int().min(0).optional();

const FOR_MODELS = [
  'model',
  'operation',
  'action',
  'input_tokens',
  'max_output_tokens',
  'tools',
  'attributes',
] as const;

const example = closedObject({
  name: shortText,
  request: closedObject({
    model: shortText.optional().describe('provider/model, or a name under models.'),
    tool: shortText
      .refine(splitPrefixed, 'expected <server>__<tool>, such as github__create_issue')
      .optional()
      .describe('In place of model: the MCP tool that is called, as <server>__<tool>.'),
    arguments: freeForm.optional().describe('Those of the tool.'),
    operation: shortText.optional().describe('generate.text, unless given.'),
    action: shortText.optional().describe('ai.generate, unless given.'),
    subject: subjectSchema.default({ type: 'user', id: 'example' }),
    input_tokens: tokenCount.optional(),
    max_output_tokens: tokenCount.optional(),
    tools: z.array(shortText).optional().describe('The names of the tools offered.'),
    context: freeForm.optional(),
    attributes: freeForm.optional().describe('Rules read these as attrs.*.'),
    // A fixed day, so that no example passes on weekdays and fails on Sundays.
    time: instant.prefault('2026-01-05T12:00:00Z').describe('By default, a Monday at noon UTC.'),
  }).superRefine((request, context) => {
    const refuse = (field: string, message: string) =>
      context.addIssue({ code: 'custom', path: [field], message });
    if (request.tool !== undefined) {
      for (const field of FOR_MODELS)
        if (request[field] !== undefined) refuse(field, 'does not go with tool');
    } else if (request.model === undefined) refuse('model', 'is required, unless tool is given');
    else if (request.arguments) refuse('arguments', 'goes with tool, and not with model');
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
    mcp_servers: mcpServersOf(mcpServer),
    tests: z.array(example).nullish().describe('Example requests, and the decisions that they must get.'),
  }).meta({ title: 'keel.yaml' }),
);
export type ConfigFile = z.infer<typeof configFile>;

/** For editors. It refers to nothing outside itself, and is of the draft that they all read. */
export const editorSchema = () => z.toJSONSchema(configFile, { io: 'input', target: 'draft-7' });
