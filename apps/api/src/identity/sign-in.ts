import { Injectable } from '@nestjs/common';
import { SignJWT, jwtVerify } from 'jose';
import { Database } from '../platform/database/database.js';
import type { User } from '../platform/database/generated/client.js';
import { unauthorized } from '../platform/errors.js';
import { Vault } from '../platform/secrets/vault.js';
import { passwordMatches } from './passwords.js';

const TOKEN_SECONDS = 12 * 3600;

/** Users' passwords in, tokens out. */
@Injectable()
export class SignIn {
  private readonly secret: Uint8Array;

  constructor(
    private readonly database: Database,
    vault: Vault,
  ) {
    this.secret = vault.derive('user_tokens');
  }

  async withPassword(email: string, password: string) {
    const user = await this.database.system.user.findUnique({ where: { email: email.trim().toLowerCase() } });
    if (!(await passwordMatches(password, user?.password_hash)) || !user)
      throw unauthorized('Wrong e-mail address or password.');
    const token = new SignJWT()
      .setProtectedHeader({ alg: 'HS256' })
      .setSubject(user.id)
      .setIssuedAt()
      .setExpirationTime(`${TOKEN_SECONDS}s`);
    return {
      access_token: await token.sign(this.secret),
      token_type: 'bearer' as const,
      expires_in: TOKEN_SECONDS,
    };
  }

  /** The user is read afresh, so that a change of role takes effect at once. */
  async authenticate(token: string): Promise<User> {
    const verified = await jwtVerify(token, this.secret, { algorithms: ['HS256'] }).catch(() => undefined);
    const id = verified?.payload.sub;
    const user = id && (await this.database.system.user.findUnique({ where: { id } }));
    if (!user)
      throw unauthorized('The credential is neither a project key (keel_sk_…) nor a current user token.');
    return user;
  }
}
