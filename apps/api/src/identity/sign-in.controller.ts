import { Body, Controller } from '@nestjs/common';
import { z } from 'zod';
import { shortText } from '../platform/http/validation.js';
import { Route } from './route.js';
import { SignIn } from './sign-in.js';

const credentials = z
  .strictObject({ email: shortText, password: z.string().min(1).max(1024) })
  .meta({ id: 'Credentials' });
const userToken = z
  .object({ access_token: z.string(), token_type: z.literal('bearer'), expires_in: z.int() })
  .meta({ id: 'UserToken' });

@Controller()
export class SignInController {
  constructor(private readonly signIn: SignIn) {}

  @Route('POST', '/v1/auth/login', { summary: 'Sign in', access: 'public', returns: userToken })
  login(
    @Body({ schema: credentials }) body: z.infer<typeof credentials>,
  ): Promise<z.infer<typeof userToken>> {
    return this.signIn.withPassword(body.email, body.password);
  }
}
