import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { Database } from '../platform/database/database.js';
import { ApiError, forbidden, invalidRequest, notFound } from '../platform/errors.js';
import { isUuid } from '../platform/ids.js';
import { KEY_PREFIX, ApiKeys } from './api-keys.js';
import type { KeyCaller, ProjectCaller, SignedInUser, UserCaller } from './caller.js';
import { credentialOf } from './credential.js';
import type { Key } from './key.js';
import { namedProject } from './named-project.js';
import { Projects } from './projects.js';
import { ROUTE, type Access, type RouteSpec } from './route.js';
import { TokenCallers } from './sign-in/token-callers.js';
import { UserTokens } from './sign-in/user-tokens.js';

/** Enforces every route's `access`, and sets `request.caller`. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly database: Database,
    private readonly apiKeys: ApiKeys,
    private readonly userTokens: UserTokens,
    private readonly tokenCallers: TokenCallers,
    private readonly projects: Projects,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const spec = Reflect.getMetadata(ROUTE, context.getHandler()) as RouteSpec | undefined;
    if (!spec) throw new Error(`${context.getHandler().name} was not declared with @Route`);
    if (spec.access !== 'public') await this.admit(context.switchToHttp().getRequest(), spec.access);
    return true;
  }

  /** Gives the caller, or throws the reason for refusing it. */
  async admit(request: FastifyRequest, access: Access): Promise<ProjectCaller | SignedInUser> {
    try {
      const credential = credentialOf(request);
      if (credential.startsWith(KEY_PREFIX)) {
        const key = await this.apiKeys.authenticate(credential, access.checkedByLedger ?? false);
        return (request.caller = this.admitKey(request, key, access));
      }
      return (request.caller = await (access.issuerTokens
        ? this.tokenCallers.admit(request, credential)
        : this.admitUser(request, credential, access)));
    } catch (error) {
      throw access.issuerTokens ? this.tokenCallers.withChallenge(error, request) : error;
    }
  }

  /** Throws unless the request's credential is known. It needs no body, and says nothing of what the caller may do. */
  async recognize(request: FastifyRequest, access: Access | undefined): Promise<void> {
    if (access?.issuerTokens) return void (await this.admit(request, access));
    const credential = credentialOf(request);
    if (credential.startsWith(KEY_PREFIX)) await this.apiKeys.authenticate(credential, true);
    else await this.userTokens.authenticate(credential);
  }

  private admitKey(request: FastifyRequest, key: Key, access: Access): KeyCaller {
    if (!access.scopes)
      throw forbidden('This route takes a user token, not a project key. Get one from POST /v1/auth/login.');
    if (!access.scopes.includes(key.scope)) {
      const message = `This route needs a key with scope ${access.scopes.join(' or ')}, and this one has ${key.scope}.`;
      throw new ApiError(403, 'insufficient_scope', message);
    }
    if ((namedProject(request) ?? key.project_id) !== key.project_id)
      throw forbidden("project_id is not this key's project.");
    return { kind: 'key', projectId: key.project_id, key };
  }

  private async admitUser(
    request: FastifyRequest,
    token: string,
    access: Access,
  ): Promise<UserCaller | SignedInUser> {
    const user = await this.userTokens.authenticate(token);
    if (!access.roles) throw forbidden('This route takes a project key, not a user token.');
    if (!access.roles.includes(user.role)) {
      throw forbidden(`This route needs the role ${access.roles.join(' or ')}, and you have ${user.role}.`);
    }
    if (access.anyProject) return { kind: 'user', user };

    let projectId = namedProject(request);
    if (!projectId && access.projectOf) {
      const { id } = request.params as { id?: string };
      projectId = isUuid(id) ? (await access.projectOf(this.database.system, id))?.project_id : undefined;
    } else if (!projectId) {
      throw invalidRequest(
        'project_id',
        'is required with a user token, in the query or as X-Keel-Project-Id',
      );
    }
    if (!projectId || !(await this.projects.admits(user, projectId))) throw notFound('project or resource');
    return { kind: 'user', user, projectId };
  }
}
