import { createRemoteJWKSet, customFetch, errors, jwtVerify, type JWTVerifyGetKey } from 'jose';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { describeError, unauthorized, unavailable } from '../../platform/errors.js';
import { log } from '../../platform/log.js';
import type { Outbound } from '../../platform/outbound/outbound.js';
import { emailAddress } from '../users/users.schemas.js';

const FETCH_TIMEOUT_MS = 5000;
const MAX_DOCUMENT_BYTES = 1024 * 1024;
/** Anyone can present a token, so no document is fetched more often than this, even after a failure. */
const REFETCH_PAUSE_MS = 5000;
const CLOCK_TOLERANCE_SECONDS = 30;

const discoveryDocument = z.object({ issuer: z.string(), jwks_uri: z.url({ protocol: /^https?$/ }) });
const identityClaims = z.object({ email: emailAddress, email_verified: z.literal(true), exp: z.number() });

/** Checks tokens against the keys that an OpenID Connect issuer publishes. */
export class OidcIssuer {
  private keys: JWTVerifyGetKey | undefined;
  private readonly recent = new LRUCache<string, Promise<unknown>>({ max: 2, ttl: REFETCH_PAUSE_MS });

  constructor(
    readonly url: string,
    readonly audience: string,
    private readonly outbound: Outbound,
  ) {}

  /** The address that the issuer vouches for, and the last moment at which the token is accepted. */
  async verify(token: string): Promise<{ email: string; expiresAt: Date }> {
    this.keys ??= await this.discoverKeys();
    const { payload } = await jwtVerify(token, this.keys, {
      issuer: this.url,
      audience: this.audience,
      clockTolerance: CLOCK_TOLERANCE_SECONDS,
    }).catch((error: unknown) => {
      if (!(error instanceof errors.JOSEError)) throw error;
      throw unauthorized(`The OIDC token was refused: ${describeError(error)}.`);
    });
    const { data } = identityClaims.safeParse(payload);
    if (!data) throw unauthorized('An OIDC token needs the claims exp, email and email_verified: true.');
    return { email: data.email, expiresAt: new Date((data.exp + CLOCK_TOLERANCE_SECONDS) * 1000) };
  }

  private async discoverKeys(): Promise<JWTVerifyGetKey> {
    const location = `${this.url.replace(/\/$/, '')}/.well-known/openid-configuration`;
    const { data } = discoveryDocument.safeParse(await this.document(location));
    if (data?.issuer !== this.url)
      throw unavailable(`${location} must give a jwks_uri, and name KEEL_OIDC_ISSUER exactly as its issuer.`);
    return createRemoteJWKSet(new URL(data.jwks_uri), {
      cooldownDuration: REFETCH_PAUSE_MS,
      [customFetch]: async (url) => Response.json(await this.document(url)),
    });
  }

  private document(url: string): Promise<unknown> {
    let document = this.recent.get(url);
    if (!document) {
      document = this.download(url).catch((err: unknown) => {
        log.warn({ err, url }, 'could not read from the OIDC issuer');
        throw unavailable("The OIDC issuer's keys cannot be read. The server's log has the reason.", err);
      });
      this.recent.set(url, document);
    }
    return document;
  }

  private async download(url: string): Promise<unknown> {
    const signal = AbortSignal.timeout(FETCH_TIMEOUT_MS);
    const { statusCode, body } = await this.outbound.request(new URL(url), { method: 'GET', signal });
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of body as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > MAX_DOCUMENT_BYTES) throw new Error('the document is larger than 1 MiB');
      chunks.push(chunk);
    }
    if (statusCode !== 200) throw new Error(`the issuer answered ${statusCode}`);
    return JSON.parse(Buffer.concat(chunks).toString());
  }
}
