import {
  createRemoteJWKSet,
  customFetch,
  errors,
  jwtVerify,
  type JWTPayload,
  type JWTVerifyGetKey,
} from 'jose';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { describeError, unauthorized, unavailable } from '../../platform/errors.js';
import { log } from '../../platform/log.js';
import type { Outbound } from '../../platform/outbound/outbound.js';
import { readUpTo } from '../../platform/read-up-to.js';
import { emailAddress } from '../users/users.schemas.js';

const FETCH_TIMEOUT_MS = 5000;
const MAX_DOCUMENT_BYTES = 1024 * 1024;
/** Anyone can present a token, so no document is fetched more often than this, even after a failure. */
const REFETCH_PAUSE_MS = 5000;
const CLOCK_TOLERANCE_SECONDS = 30;

const httpUrl = z.url({ protocol: /^https?$/ });
// An issuer of bearer tokens alone may leave these out, or put anything there.
const forRedirects = httpUrl.optional().catch(undefined);
const discoveryDocument = z.object({
  issuer: z.string(),
  jwks_uri: httpUrl,
  authorization_endpoint: forRedirects,
  token_endpoint: forRedirects,
  userinfo_endpoint: forRedirects,
  token_endpoint_auth_methods_supported: z.array(z.string()).optional().catch(undefined),
});
export type Discovery = z.infer<typeof discoveryDocument>;

export const verifiedEmail = z.object({ email: emailAddress, email_verified: z.literal(true) });
const bearerClaims = verifiedEmail.extend({ exp: z.number() });

interface Request {
  method: 'GET' | 'POST';
  headers?: Record<string, string>;
  body?: string;
}

/** An OpenID Connect issuer: what it publishes, and the check of its tokens against that. */
export class OidcIssuer {
  private discovered: Discovery | undefined;
  private keys: JWTVerifyGetKey | undefined;
  private readonly recent = new LRUCache<string, Promise<unknown>>({ max: 2, ttl: REFETCH_PAUSE_MS });

  constructor(
    readonly url: string,
    private readonly outbound: Outbound,
  ) {}

  /** The address that a bearer token vouches for, and the last moment at which it is accepted. */
  async verify(token: string, audience: string): Promise<{ email: string; expiresAt: Date }> {
    const { data } = bearerClaims.safeParse(await this.claimsOf(token, audience));
    if (!data) throw unauthorized('An OIDC token needs the claims exp, email and email_verified: true.');
    return { email: data.email, expiresAt: new Date((data.exp + CLOCK_TOLERANCE_SECONDS) * 1000) };
  }

  /** The claims of a token that this issuer signed for `audience`, or for one of several. */
  async claimsOf(
    token: string,
    audience: string | string[],
    requiredClaims: string[] = [],
  ): Promise<JWTPayload> {
    const { jwks_uri } = await this.discover();
    this.keys ??= createRemoteJWKSet(new URL(jwks_uri), {
      cooldownDuration: REFETCH_PAUSE_MS,
      [customFetch]: async (url) => Response.json(await this.document(url)),
    });
    const options = { issuer: this.url, audience, requiredClaims, clockTolerance: CLOCK_TOLERANCE_SECONDS };
    const { payload } = await jwtVerify(token, this.keys, options).catch((error: unknown) => {
      if (!(error instanceof errors.JOSEError)) throw error;
      throw unauthorized(`The OIDC token was refused: ${describeError(error)}.`);
    });
    return payload;
  }

  async discover(): Promise<Discovery> {
    if (this.discovered) return this.discovered;
    const location = `${this.url.replace(/\/$/, '')}/.well-known/openid-configuration`;
    const { data } = discoveryDocument.safeParse(await this.document(location));
    if (data?.issuer !== this.url)
      throw unavailable(`${location} must give a jwks_uri, and name KEEL_OIDC_ISSUER exactly as its issuer.`);
    return (this.discovered = data);
  }

  /** The JSON that one of the issuer's endpoints answers with: under the status 200, or one of `refusals`. */
  async ask(url: string, request: Request, refusals: number[] = []): Promise<unknown> {
    try {
      const signal = AbortSignal.timeout(FETCH_TIMEOUT_MS);
      const { statusCode, body } = await this.outbound.request(new URL(url), { ...request, signal });
      const bytes = await readUpTo(body, MAX_DOCUMENT_BYTES);
      if (statusCode !== 200 && !refusals.includes(statusCode))
        throw new Error(`the issuer answered ${statusCode}`);
      return JSON.parse(bytes.toString());
    } catch (error) {
      // The parser's message quotes the reply, which may hold a token.
      const err = error instanceof SyntaxError ? new Error('the reply is not JSON') : error;
      log.warn({ err, url }, 'could not read from the OIDC issuer');
      throw unavailable("The OIDC issuer cannot be read. The server's log has the reason.", err);
    }
  }

  private document(url: string): Promise<unknown> {
    let document = this.recent.get(url);
    if (!document) this.recent.set(url, (document = this.ask(url, { method: 'GET' })));
    return document;
  }
}
