import { z } from 'zod';
import { closedObject, oneOf, unknownName } from './authoring.js';

export const DEFAULT_REVIEW_SECONDS = 86_400;

const timeout = z
  .int()
  .min(1)
  .max(30 * 86_400)
  .optional();
const name = z.string().min(1).max(256);
const common = {
  timeout_seconds: timeout,
  min_approvals: z.int().min(1).max(10).optional(),
  separation_of_duties: z
    .boolean()
    .optional()
    .describe("Also bars the request's subject, and whoever made its key or holds a key that it made."),
};

const APPROVER_TYPES = ['org_role', 'user', 'service_principal'];

/** Who must approve. A `service_principal` is an `approval` key, named by its id. */
export const approvalRequirementSchema = z
  .discriminatedUnion(
    'type',
    [
      closedObject({
        type: z.literal('org_role'),
        role: oneOf('role', ['owner', 'admin', 'approver']),
        ...common,
      }),
      closedObject({ type: z.literal('user'), user_id: name, ...common }),
      closedObject({ type: z.literal('service_principal'), service_principal_id: name, ...common }),
    ],
    {
      error: ({ input }) =>
        unknownName('kind of approver', Reflect.get(Object(input), 'type'), APPROVER_TYPES),
    },
  )
  .refine(({ type, min_approvals = 1 }) => type === 'org_role' || min_approvals === 1, {
    path: ['min_approvals'],
    error: 'cannot be met by one approver. Use type org_role, or one rule for each approver.',
  })
  .meta({ id: 'ApprovalRequirement' });
export type ApprovalRequirement = z.infer<typeof approvalRequirementSchema>;

export const attestationSchema = closedObject({
  attestor: name.describe('A label for reviewers. It restricts nobody; approval_requirement does.'),
  timeout_seconds: timeout,
});
