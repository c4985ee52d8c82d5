import { randomBytes } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { ApiError, unauthorized } from '../../platform/errors.js';
import { log } from '../../platform/log.js';
import { linkTo } from '../../platform/public-url.js';
import { Vault } from '../../platform/secrets/vault.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import { OidcClient, type Secrets } from './oidc-client.js';
import type { RedirectFinish, RedirectStart } from './sign-in.schemas.js';
import { UserTokens } from './user-tokens.js';

const CALLBACK_PATH = '/console/signed-in';
const FLOW_MS = 15 * 60_000;
const SEALED_AS = 'redirect_sign_in';

interface Flow extends Secrets {
  expires: number;
}

const random = () => randomBytes(32).toString('base64url');

/**
 * Sign-in at the OIDC issuer's own page. The browser carries the secrets of a sign-in, sealed, so any replica
 * can finish what another began, and a stranger who begins many makes the server keep nothing.
 */
@Injectable()
export class RedirectSignIn {
  readonly client: OidcClient | undefined;
  private readonly vault: Vault;

  constructor(
    @Inject(SETTINGS) { KEEL_OIDC_CLIENT_ID: id, KEEL_OIDC_CLIENT_SECRET: secret }: Settings,
    private readonly tokens: UserTokens,
    vault: Vault,
  ) {
    const { issuer } = tokens;
    this.client =
      issuer && id ? new OidcClient(issuer, { id, secret, redirectUri: linkTo(CALLBACK_PATH) }) : undefined;
    // A key of its own, since anyone can have values sealed here without limit.
    this.vault = new Vault(vault.derive(SEALED_AS));
  }

  async start(): Promise<RedirectStart> {
    const flow: Flow = {
      state: random(),
      nonce: random(),
      verifier: random(),
      expires: Date.now() + FLOW_MS,
    };
    return {
      authorization_url: await this.requireClient().authorizationUrl(flow),
      flow: Buffer.from(this.vault.seal(JSON.stringify(flow), SEALED_AS)).toString('base64url'),
    };
  }

  async finish({ flow, query }: RedirectFinish, address: string) {
    const email = await this.requireClient().emailFrom(new URLSearchParams(query), this.open(flow));
    const user = await this.tokens.userWith(email);
    log.info({ user_id: user.id, address }, 'signed in through the OIDC issuer');
    return this.tokens.issue(user);
  }

  private open(sealed: string): Flow {
    let flow: Flow;
    try {
      flow = JSON.parse(this.vault.open(Buffer.from(sealed, 'base64url'), SEALED_AS).toString()) as Flow;
    } catch {
      throw unauthorized('This sign-in was not begun here. Sign in again.');
    }
    if (flow.expires < Date.now()) throw unauthorized('This sign-in took too long. Sign in again.');
    return flow;
  }

  private requireClient(): OidcClient {
    if (this.client) return this.client;
    throw new ApiError(
      404,
      'not_found',
      'Sign-in by redirect is off. It needs KEEL_OIDC_CLIENT_ID on the server.',
    );
  }
}
