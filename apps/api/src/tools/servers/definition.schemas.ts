import { z } from 'zod';
import { freeForm, timestamp } from '../../platform/http/validation.js';
import { MAX_DEFINITIONS } from './limits.js';

export const definitionKind = z.enum(['tool', 'prompt', 'instructions']);
export type DefinitionKind = z.infer<typeof definitionKind>;

export const findings = z
  .array(z.object({ rule_id: z.string(), field: z.string() }).meta({ id: 'McpFinding' }))
  .describe('What the firewall found in the definition, when the server first offered it.');
export type Findings = z.infer<typeof findings>;

const digest = z.string().describe("SHA-256 of the definition's canonical JSON.");

export const promptRecord = z
  .object({
    name: z.string(),
    prefixed_name: z.string().describe('Its name at /mcp, and in rules.'),
    description: z.string().nullable(),
    status: z
      .enum(['active', 'changed', 'new'])
      .describe('Only an active one is served. The others wait for someone to accept them.'),
    digest,
    definition: freeForm.describe('As the server now offers it.'),
    findings,
    changed_at: timestamp,
  })
  .meta({ id: 'McpPrompt' });
export type PromptRecord = z.infer<typeof promptRecord>;

export const toolRecord = promptRecord
  .extend({ price_micros: z.int().describe('For each call.') })
  .meta({ id: 'McpTool' });
export type ToolRecord = z.infer<typeof toolRecord>;

const content = z.union([freeForm, z.string()]);

export const changeRecord = z
  .object({
    kind: definitionKind,
    name: z.string(),
    status: z.enum(['changed', 'new']),
    before: content.nullable().describe('What was last accepted. Instructions are a string.'),
    before_digest: digest.nullable(),
    after: content,
    digest: z.string().describe('Of `after`. Send it to accept the change.'),
    findings,
    changed_at: timestamp,
  })
  .meta({ id: 'McpChange' });
export type ChangeRecord = z.infer<typeof changeRecord>;

export const acceptance = z
  .strictObject({
    digests: z
      .array(z.string().regex(/^[0-9a-f]{64}$/, { error: 'expected the digest of a pending change' }))
      .min(1)
      .max(MAX_DEFINITIONS)
      .describe('Those of the changes that were reviewed.'),
  })
  .meta({ id: 'McpAcceptance' });
export type Acceptance = z.infer<typeof acceptance>;
