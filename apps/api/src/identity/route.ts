import { HttpCode, RequestMapping, RequestMethod, SetMetadata, applyDecorators } from '@nestjs/common';
import type { z } from 'zod';
import type { KeyScope, PrismaClient, Role } from '../platform/database/generated/client.js';

export const ROUTE = Symbol('route');

export const EVERY_ROLE: readonly Role[] = ['owner', 'admin', 'approver', 'auditor'];
export const ADMIN_ROLES: readonly Role[] = ['owner', 'admin'];

/** Who may use a route: keys with one of `scopes`, and users with one of `roles`. */
export interface Access {
  scopes?: readonly KeyScope[];
  roles?: readonly Role[];
  /** The route is about the installation or the user, so a user names no project. */
  anyProject?: boolean;
  /** Finds the project that owns the route's `:id`, so that a user need not name it. */
  projectOf?: (system: PrismaClient, id: string) => Promise<{ project_id: string } | null>;
  /**
   * The key may come from a cache, which spares a query. The handler must then pass `assertKeyInForce`
   * in a ledger command before it acts or reveals anything, as every decision does.
   */
  checkedByLedger?: boolean;
  /** In place of a key it takes a token of the OIDC issuer, whose person then acts under the key that a project lends. */
  issuerTokens?: boolean;
  /** The handler takes the caller, the request and the reply, in that order, and writes the reply itself. */
  direct?: boolean;
}

/** A route's contract: what the guard enforces and what the OpenAPI document says. */
export interface RouteSpec {
  summary: string;
  /** More about the route, in Markdown. */
  description?: string;
  access: Access | 'public';
  /** The success status; 200 if absent. */
  status?: number;
  /** The JSON reply's schema, or the media type of any other reply. Absent if there is no body. */
  returns?: z.ZodType | string;
  /** Media types that the request may ask for in place of `returns`, such as `text/event-stream`. */
  alsoReturns?: readonly string[];
  /** The body of a failure, where it is not always Keel's `{ error: { code, message } }`. */
  failsWith?: z.ZodType;
  /** The request's schema, where the handler reads the body itself and not through `@Body`. */
  accepts?: z.ZodType;
}

export interface DeclaredRoute {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  paths: string[];
  spec: RouteSpec;
  controller: object;
  handler: string | symbol;
}

/** Every route of the controllers imported so far. The OpenAPI document is made from it, with no server. */
export const declaredRoutes: DeclaredRoute[] = [];

/** The declaration behind one of Fastify's routes. */
export function declarationOf(route: { method: unknown; url: string }): DeclaredRoute | undefined {
  return declaredRoutes.find(({ method, paths }) => method === route.method && paths.includes(route.url));
}

/** Declares a route. The guard refuses a handler that was declared any other way. */
export function Route(method: DeclaredRoute['method'], path: string | string[], spec: RouteSpec) {
  const declare: MethodDecorator = (prototype, handler) => {
    declaredRoutes.push({ method, paths: [path].flat(), spec, controller: prototype.constructor, handler });
  };
  return applyDecorators(
    RequestMapping({ method: RequestMethod[method], path }),
    HttpCode(spec.status ?? 200),
    SetMetadata(ROUTE, spec),
    declare,
  );
}
