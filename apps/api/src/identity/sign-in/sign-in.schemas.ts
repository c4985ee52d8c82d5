import { z } from 'zod';
import { shortText } from '../../platform/http/validation.js';
import { MAX_PASSWORD_LENGTH, newPassword } from '../users/users.schemas.js';

const typedPassword = z.string().min(1).max(MAX_PASSWORD_LENGTH);

export const credentials = z
  .strictObject({
    email: shortText.trim().toLowerCase(),
    password: typedPassword,
    device_token: shortText
      .nullish()
      .describe("From this user's last sign-in here. With it, other people's wrong guesses do not count."),
  })
  .meta({ id: 'Credentials' });
export type Credentials = z.infer<typeof credentials>;

export const passwordChange = z
  .strictObject({ current_password: typedPassword, new_password: newPassword })
  .meta({ id: 'PasswordChange' });
export type PasswordChange = z.infer<typeof passwordChange>;

export const userToken = z
  .object({
    access_token: z.string(),
    token_type: z.literal('bearer'),
    expires_in: z.int().describe('Seconds.'),
    device_token: z.string().describe('Keep it, and send it with the next sign-in. It opens nothing alone.'),
  })
  .meta({ id: 'UserToken' });
export type UserToken = z.infer<typeof userToken>;

export const signInMethods = z
  .object({ oidc: z.object({ issuer: z.string(), audience: z.string() }).nullable() })
  .meta({ id: 'SignInMethods' });
