import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { isJsonObject } from '#evidence';
import { Database } from '../platform/database/database.js';
import { ApiError, forbidden, invalidRequest, notFound } from '../platform/errors.js';
import { isUuid } from '../platform/ids.js';
import { KEY_PREFIX, ApiKeys } from './api-keys.js';
import type { KeyCaller, SignedInUser, UserCaller } from './caller.js';
import { credentialOf } from './credential.js';
import { Projects } from './projects.js';
import { ROUTE, type Access, type RouteSpec } from './route.js';
import { UserTokens } from './sign-in/user-tokens.js';

const member = (container: unknown, name: string) => (isJsonObject(container) ? container[name] : undefined);

/** The project that a request names, if it names one. Naming two is refused. */
function namedProject({ params, query, body, headers }: FastifyRequest): string | undefined {
  const given = [params, query, body]
    .map((part) => member(part, 'project_id'))
    .concat(headers['x-keel-project-id']);
  const names = new Set<string>();
  for (const name of given.filter((each) => each != null)) {
    if (!isUuid(name)) throw invalidRequest('project_id', 'expected a UUID');
    names.add(name.toLowerCase());
  }
  if (names.size > 1) throw invalidRequest('project_id', 'is given twice, with different values');
  return [...names][0];
}

/** Enforces every route's `access`, and sets `request.caller`. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly database: Database,
    private readonly apiKeys: ApiKeys,
    private readonly userTokens: UserTokens,
    private readonly projects: Projects,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const spec = Reflect.getMetadata(ROUTE, context.getHandler()) as RouteSpec | undefined;
    if (!spec) throw new Error(`${context.getHandler().name} was not declared with @Route`);
    if (spec.access === 'public') return true;
    const request = context.switchToHttp().getRequest<FastifyRequest>();
    const credential = credentialOf(request);
    request.caller = credential.startsWith(KEY_PREFIX)
      ? await this.admitKey(request, credential, spec.access)
      : await this.admitUser(request, credential, spec.access);
    return true;
  }

  private async admitKey(request: FastifyRequest, rawKey: string, access: Access): Promise<KeyCaller> {
    const key = await this.apiKeys.authenticate(rawKey, access.checkedByLedger ?? false);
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
      const id = member(request.params, 'id');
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
