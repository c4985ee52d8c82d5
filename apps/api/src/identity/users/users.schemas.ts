import { z } from 'zod';
import { Role, type User } from '../../platform/database/generated/client.js';
import { pageLimit } from '../../platform/http/paging.js';
import { timestamp, uuid } from '../../platform/http/validation.js';
import { MIN_PASSWORD_LENGTH } from '../../platform/settings.js';

export const MAX_PASSWORD_LENGTH = 1024;

const role = z.enum(Role).meta({ id: 'Role' });

/** Checked to be ASCII before it is lowered, since some other letters lower to ASCII ones. */
export const emailAddress = z
  .string()
  .trim()
  .max(254)
  .regex(z.regexes.html5Email, { error: 'expected an e-mail address' })
  .toLowerCase();

export const newPassword = z
  .string()
  .min(MIN_PASSWORD_LENGTH, { error: `must have at least ${MIN_PASSWORD_LENGTH} characters` })
  .max(MAX_PASSWORD_LENGTH);

export const newUser = z
  .strictObject({
    email: emailAddress,
    role,
    password: newPassword.nullish().describe('Without one, the user signs in only through the OIDC issuer.'),
  })
  .meta({ id: 'NewUser' });
export type NewUser = z.infer<typeof newUser>;

export const userChange = z
  .strictObject({
    role: role.optional(),
    password: newPassword.nullish().describe("Null removes it. Either way the user's own tokens end."),
  })
  .meta({ id: 'UserChange' });
export type UserChange = z.infer<typeof userChange>;

export const userQuery = z.object({ limit: pageLimit, cursor: uuid.optional() });
export type UserQuery = z.infer<typeof userQuery>;

export const userRecord = z
  .object({ id: uuid, email: z.string(), role, has_password: z.boolean(), created_at: timestamp })
  .meta({ id: 'User' });

export function toUserRecord({
  id,
  email,
  role,
  password_hash,
  created_at,
}: User): z.infer<typeof userRecord> {
  return { id, email, role, has_password: password_hash !== null, created_at: created_at.toISOString() };
}
