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

export const redirectStart = z
  .object({
    authorization_url: z.string().describe('Send the browser here.'),
    flow: z.string().describe('Keep it in that browser for the next step. It lasts 15 minutes.'),
  })
  .meta({ id: 'RedirectStart' });
export type RedirectStart = z.infer<typeof redirectStart>;

export const redirectFinish = z
  .strictObject({
    flow: z.string().min(1).max(1024),
    query: z.string().max(8192).describe('The query string with which the issuer sent the browser back.'),
  })
  .meta({ id: 'RedirectFinish' });
export type RedirectFinish = z.infer<typeof redirectFinish>;

export const redirectToken = userToken.omit({ device_token: true }).meta({ id: 'RedirectToken' });

export const signInMethods = z
  .object({
    oidc: z
      .object({ issuer: z.string(), audience: z.string() })
      .nullable()
      .describe("The issuer whose JWTs serve as a user's token."),
    oidc_redirect: z
      .object({ issuer: z.string(), redirect_uri: z.string() })
      .nullable()
      .describe('The issuer at whose page a user can sign in.'),
  })
  .meta({ id: 'SignInMethods' });
