import { z } from 'zod';
import { fillTemplate, parameterAt, unknownName } from '#policy';
import type { Author, Chain } from '../budgets/administration.js';
import type { TenantDb } from '../platform/database/database.js';
import { invalidRequest, notFound } from '../platform/errors.js';
import { freeForm, parseInput, shortText } from '../platform/http/validation.js';
import { createPolicy } from './policies.js';
import { authoredDocument } from './policies.schemas.js';
import { TEMPLATES, type Template } from './template-catalogue.js';

export const templateSummary = z
  .object({ id: z.string(), name: z.string(), description: z.string(), category: z.string() })
  .meta({ id: 'PolicyTemplateSummary' });

export const templateRecord = templateSummary
  .extend({
    document: freeForm.describe(
      'A policy in which `{"$param": name}` stands for the value of a parameter, `{"$each": name, "as": part}` for one part for each item of a list, and `{"$text": parts}` for the parts as one text.',
    ),
    parameters: z.array(
      z.object({
        name: z.string(),
        type: z.enum(['integer', 'number', 'string', 'string_list']),
        default: z.union([z.number(), z.string(), z.array(z.string())]),
        description: z.string(),
        required: z.boolean(),
      }),
    ),
  })
  .meta({ id: 'PolicyTemplate' });

export const templateUse = z
  .strictObject({
    name: shortText.nullish(),
    is_active: z.boolean().default(true),
    parameter_overrides: freeForm.nullish(),
  })
  .meta({ id: 'PolicyTemplateUse' });
export type TemplateUse = z.infer<typeof templateUse>;

function find(id: string): Template {
  const template = TEMPLATES.find((each) => each.id === id);
  if (!template) throw notFound('policy template');
  return template;
}

export function listTemplates() {
  return { items: TEMPLATES.map(({ parameters, rules, ...summary }) => summary) };
}

export function getTemplate(id: string): z.infer<typeof templateRecord> {
  const { rules, parameters, ...summary } = find(id);
  const document = { name: summary.name, rules };
  return { ...summary, document, parameters: parameters.map((each) => ({ ...each, required: false })) };
}

export function applyTemplate(db: TenantDb, chain: Chain, author: Author, id: string, use: TemplateUse) {
  const { document, parameters, name, description } = getTemplate(id);
  const defaults = Object.fromEntries(parameters.map((each) => [each.name, each.default]));
  const unknown = Object.keys(use.parameter_overrides ?? {}).find((key) => !Object.hasOwn(defaults, key));
  if (unknown !== undefined)
    throw invalidRequest('parameter_overrides', unknownName('parameter', unknown, Object.keys(defaults)));

  const filled = fillTemplate(document, { ...defaults, ...use.parameter_overrides });
  const [issue] = authoredDocument.safeParse(filled).error?.issues ?? [];
  const blamed = issue && parameterAt(document, issue.path);
  if (blamed) throw invalidRequest(`parameter_overrides.${blamed}`, issue.message);
  const policy_json = parseInput(authoredDocument, filled, ['parameter_overrides']);
  return createPolicy(db, chain, author, {
    name: use.name ?? name,
    description,
    policy_json,
    is_active: use.is_active,
  });
}
