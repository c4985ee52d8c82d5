import { z } from 'zod';
import { subjectSchema } from '../identity/subject.js';
import { pageLimit } from '../platform/http/paging.js';
import { freeForm, shortText, uuid } from '../platform/http/validation.js';

const tokens = z.int().min(0).max(1e9);

export const newPermit = z
  .strictObject({
    project_id: uuid,
    subject: subjectSchema,
    action: z.strictObject({ name: shortText, attributes: freeForm.optional() }),
    resource: z.strictObject({
      type: shortText,
      id: shortText,
      attributes: z.looseObject({
        provider: shortText,
        model: shortText,
        operation: shortText,
        estimated_input_tokens: tokens.optional(),
        estimated_output_tokens: tokens.optional(),
        max_output_tokens_requested: tokens.optional(),
      }),
    }),
    context: freeForm.optional(),
    parent_permit_id: uuid.nullish(),
  })
  .meta({ id: 'NewPermit' });
export type NewPermit = z.infer<typeof newPermit>;

export const permitQuery = z.object({ limit: pageLimit, cursor: z.coerce.number().int().min(1).optional() });
export type PermitQuery = z.infer<typeof permitQuery>;

export const permitRecord = z
  .looseObject({
    id: uuid,
    permit_id: uuid,
    decision: z.enum(['allow', 'deny', 'challenge']),
    reason_code: z.string(),
    message: z.string(),
  })
  .meta({ id: 'Permit' });
