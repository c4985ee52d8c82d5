import { hash } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { LRUCache } from 'lru-cache';
import { Database } from '../../platform/database/database.js';
import { ApiError, forbidden, invalidRequest, unauthorized } from '../../platform/errors.js';
import { linkTo } from '../../platform/public-url.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import type { KeyCaller } from '../caller.js';
import { inForce, keyById } from '../key.js';
import { namedProject } from '../named-project.js';
import type { OidcIssuer } from './oidc-issuer.js';
import { personIn, type Person } from './person.js';
import { UserTokens } from './user-tokens.js';

export const METADATA_PATH = '/.well-known/oauth-protected-resource';

/** How long a token goes on working after it expires, or after its person is taken off the list. */
const REMEMBERED_MS = 5000;

const pathOf = ({ url }: FastifyRequest) => url.split('?')[0] ?? url;

/** Lets a person's MCP client in with a token of the OIDC issuer. The token goes no further than here. */
@Injectable()
export class TokenCallers {
  private readonly remembered = new LRUCache<string, KeyCaller>({ max: 10_000, ttl: REMEMBERED_MS });
  /** Undefined unless its tokens are taken here, which needs the address by which they name this server. */
  readonly issuer: OidcIssuer | undefined;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    tokens: UserTokens,
  ) {
    this.issuer = settings.KEEL_PUBLIC_URL ? tokens.issuer : undefined;
  }

  /** Has a 401 send its client off to sign in. */
  withChallenge(error: unknown, request: FastifyRequest): unknown {
    if (!this.issuer || !(error instanceof ApiError && error.status === 401)) return error;
    const challenge = `Bearer resource_metadata="${new URL(linkTo(METADATA_PATH + pathOf(request))).href}"`;
    return new ApiError(401, error.code, error.message, { challenge });
  }

  async admit(request: FastifyRequest, token: string): Promise<KeyCaller> {
    const { issuer } = this;
    if (!issuer)
      throw unauthorized('This endpoint takes a project key (keel_sk_…), and the credential is not one.');
    const [path, named] = [pathOf(request), namedProject(request)];
    const id = hash('sha256', JSON.stringify([token, path, named]));
    const known = this.remembered.get(id);
    if (known) return known;
    // Never the console's audience: an agent that held such a token could approve its own calls.
    const audiences = [linkTo(path), linkTo('/mcp'), ...[this.settings.KEEL_MCP_AUDIENCE ?? []].flat()];
    const caller = await this.callerFor(personIn(await issuer.claimsOf(token, audiences, ['exp'])), named);
    this.remembered.set(id, caller);
    return caller;
  }

  private async callerFor(
    { id, entries, until }: Person,
    project_id: string | undefined,
  ): Promise<KeyCaller> {
    const [found, another] = await this.database.system.mcpSignIn.findMany({
      where: { project_id, allow: { hasSome: entries } },
      take: 2,
    });
    if (!found)
      throw forbidden(
        `${id} is not on the list of who may use this server's tools. An admin can add them with keel mcp sign-in.`,
      );
    if (another)
      throw invalidRequest(
        'project_id',
        `is needed, since ${id} may use several projects. Add ?project_id=<id> to the address.`,
      );
    const projectId = found.project_id;
    const key = inForce(
      await this.database.tenant(projectId, (db) => keyById(db, projectId, found.key_id)),
      new Date(),
    );
    const expires_at = key.expires_at && key.expires_at < until ? key.expires_at : until;
    return {
      kind: 'key',
      projectId,
      key: { ...key, scope: 'agent', subject_type: 'user', subject_id: id, expires_at },
    };
  }
}
