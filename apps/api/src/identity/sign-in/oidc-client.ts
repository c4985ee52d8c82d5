import { hash } from 'node:crypto';
import { z } from 'zod';
import { unauthorized, unavailable, type ApiError } from '../../platform/errors.js';
import { verifiedEmail, type Discovery, type OidcIssuer } from './oidc-issuer.js';

/** The random values of one sign-in. Each ties a later step to the browser that began it. */
export interface Secrets {
  state: string;
  nonce: string;
  verifier: string;
}

interface Registration {
  id: string;
  secret: string | undefined;
  redirectUri: string;
}

const tokenReply = z.object({ id_token: z.string(), access_token: z.string() });
const errorReply = z.object({ error: z.string(), error_description: z.string().optional() });

function refusal(reply: unknown): ApiError {
  const { error = 'it gave no ID token', error_description } = errorReply.safeParse(reply).data ?? {};
  const cause = (error_description ? `${error} (${error_description})` : error).slice(0, 300);
  const fix = error === 'invalid_client' ? ' Check KEEL_OIDC_CLIENT_ID and KEEL_OIDC_CLIENT_SECRET.' : '';
  return unauthorized(`The issuer refused the sign-in: ${cause}.${fix}`);
}

/** Keel as the issuer's client, in the authorization code flow with PKCE. */
export class OidcClient {
  constructor(
    readonly issuer: OidcIssuer,
    readonly registration: Registration,
  ) {}

  async authorizationUrl({ state, nonce, verifier }: Secrets): Promise<string> {
    const url = new URL(await this.endpoint('authorization_endpoint'));
    const query = {
      response_type: 'code',
      scope: 'openid email',
      client_id: this.registration.id,
      redirect_uri: this.registration.redirectUri,
      state,
      nonce,
      code_challenge: hash('sha256', verifier, 'base64url'),
      code_challenge_method: 'S256',
    };
    for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value);
    return url.href;
  }

  /** The verified address of the user whom the issuer has sent back with `reply`. */
  async emailFrom(reply: URLSearchParams, { state, nonce, verifier }: Secrets): Promise<string> {
    if (reply.get('state') !== state || (reply.get('iss') ?? this.issuer.url) !== this.issuer.url)
      throw unauthorized('This reply is not for the sign-in that was begun here. Sign in again.');
    const code = reply.get('code');
    if (!code) throw refusal(Object.fromEntries(reply));

    const { id } = this.registration;
    const { id_token, access_token } = await this.redeem(code, verifier);
    const claims = await this.issuer.claimsOf(id_token, id, ['sub', 'exp']);
    if (claims.nonce !== nonce || (claims.azp ?? id) !== id)
      throw unauthorized('The ID token is not for the sign-in that was begun here. Sign in again.');
    // In this flow, an issuer may keep the address for its UserInfo endpoint.
    const hasAddress = 'email' in claims && 'email_verified' in claims;
    const profile = hasAddress ? claims : await this.userInfo(access_token, claims.sub);
    const { data } = verifiedEmail.safeParse(profile);
    if (!data)
      throw unauthorized(
        'The issuer gave no verified address. Keel needs the claims email and email_verified: true.',
      );
    return data.email;
  }

  private async redeem(code: string, code_verifier: string): Promise<z.infer<typeof tokenReply>> {
    const { id, secret, redirectUri } = this.registration;
    const headers: Record<string, string> = { 'content-type': 'application/x-www-form-urlencoded' };
    const form = new URLSearchParams({
      grant_type: 'authorization_code',
      code,
      code_verifier,
      redirect_uri: redirectUri,
    });
    const methods = (await this.issuer.discover()).token_endpoint_auth_methods_supported;
    if (secret && (methods?.includes('client_secret_basic') ?? true)) {
      headers.authorization = `Basic ${btoa([id, secret].map(encodeURIComponent).join(':'))}`;
    } else {
      form.set('client_id', id);
      if (secret) form.set('client_secret', secret);
    }
    const request = { method: 'POST', headers, body: form.toString() } as const;
    const reply = await this.issuer.ask(await this.endpoint('token_endpoint'), request, [400, 401, 403]);
    const { data } = tokenReply.safeParse(reply);
    if (!data) throw refusal(reply);
    return data;
  }

  /** Undefined unless the issuer has a profile for the very user whom the ID token names. */
  private async userInfo(accessToken: string, sub: string | undefined): Promise<unknown> {
    const { userinfo_endpoint } = await this.issuer.discover();
    if (!userinfo_endpoint) return undefined;
    const headers = { authorization: `Bearer ${accessToken}`, accept: 'application/json' };
    const profile = await this.issuer.ask(userinfo_endpoint, { method: 'GET', headers });
    return z.looseObject({ sub: z.literal(sub) }).safeParse(profile).data;
  }

  private async endpoint(name: keyof Discovery & `${string}_endpoint`): Promise<string> {
    const url = (await this.issuer.discover())[name];
    if (!url) throw unavailable(`The OIDC issuer publishes no ${name}, which sign-in by redirect needs.`);
    return url;
  }
}
