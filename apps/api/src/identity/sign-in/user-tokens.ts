import { hash } from 'node:crypto';
import { Inject, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { SignJWT, decodeJwt, errors, jwtVerify } from 'jose';
import { Background } from '../../platform/background.js';
import { Database } from '../../platform/database/database.js';
import type { User } from '../../platform/database/generated/client.js';
import { unauthorized } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import { Outbound } from '../../platform/outbound/outbound.js';
import { Vault } from '../../platform/secrets/vault.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import { OidcIssuer } from './oidc-issuer.js';

const PRUNE_PAUSE_MS = 3_600_000;

interface OwnClaims {
  sub: string;
  exp: number;
  password_version: number;
}

interface Verified {
  user: User;
  expiresAt: Date;
}

/** Leaves out the signature, which can be spelled in several ways that all verify. */
const digestOf = (token: string) => hash('sha256', token.slice(0, token.lastIndexOf('.')));

function claimedIssuer(token: string): string | undefined {
  try {
    return decodeJwt(token).iss;
  } catch {
    return undefined;
  }
}

/** The tokens that users present: our own, and those of the OIDC issuer. */
@Injectable()
export class UserTokens implements OnApplicationBootstrap {
  readonly issuer: OidcIssuer | undefined;
  /** Without one, no token of the issuer's is taken in place of our own. */
  readonly audience: string | undefined;
  private readonly secret: Uint8Array;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly background: Background,
    vault: Vault,
    outbound: Outbound,
  ) {
    const { KEEL_OIDC_ISSUER: url } = settings;
    this.issuer = url ? new OidcIssuer(url, outbound) : undefined;
    this.audience = settings.KEEL_OIDC_AUDIENCE;
    this.secret = vault.derive('user_tokens');
  }

  onApplicationBootstrap(): void {
    this.background.every('forget expired tokens', PRUNE_PAUSE_MS, async () => {
      // Late by a whole pause, for the sake of a replica whose clock is behind.
      const expires_at = { lt: new Date(Date.now() - PRUNE_PAUSE_MS) };
      await this.database.system.endedToken.deleteMany({ where: { expires_at } });
    });
  }

  async issue({ id, password_version }: User) {
    const seconds = this.settings.KEEL_SESSION_SECONDS;
    const token = new SignJWT({ password_version })
      .setProtectedHeader({ alg: 'HS256' })
      .setSubject(id)
      .setJti(newId())
      .setIssuedAt()
      .setExpirationTime(`${seconds}s`);
    return {
      access_token: await token.sign(this.secret),
      token_type: 'bearer' as const,
      expires_in: seconds,
    };
  }

  /** The user is read afresh, so that a change of role takes effect at once. */
  async authenticate(token: string): Promise<User> {
    const { user } = await this.verify(token);
    if (await this.database.system.endedToken.findUnique({ where: { digest: digestOf(token) } }))
      throw unauthorized('This token was signed out. Sign in again.');
    return user;
  }

  async end(token: string): Promise<void> {
    const { expiresAt } = await this.verify(token);
    await this.database.system.endedToken.createMany({
      data: { digest: digestOf(token), expires_at: expiresAt },
      skipDuplicates: true,
    });
  }

  /** The user whose address the issuer has vouched for. */
  async userWith(email: string): Promise<User> {
    const user = await this.database.system.user.findUnique({ where: { email } });
    if (!user) throw unauthorized(`${email} is not a user here. Ask an owner to add that address.`);
    return user;
  }

  private async verify(token: string): Promise<Verified> {
    const { issuer, audience } = this;
    if (!issuer || !audience || claimedIssuer(token) !== issuer.url) return this.verifyOwn(token);
    const { email, expiresAt } = await issuer.verify(token, audience);
    return { user: await this.userWith(email), expiresAt };
  }

  private async verifyOwn(token: string): Promise<Verified> {
    const { payload } = await jwtVerify<OwnClaims>(token, this.secret, { algorithms: ['HS256'] }).catch(
      (error: unknown) => {
        throw unauthorized(
          error instanceof errors.JWTExpired
            ? 'This token has expired. Sign in again.'
            : 'The credential is neither a project key (keel_sk_…) nor a current user token.',
        );
      },
    );
    const user = await this.database.system.user.findUnique({ where: { id: payload.sub } });
    if (!user || user.password_version !== payload.password_version)
      throw unauthorized("This token's user was removed or has a new password. Sign in again.");
    return { user, expiresAt: new Date(payload.exp * 1000) };
  }
}
