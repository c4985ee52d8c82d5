import { ROUTE_ARGS_METADATA } from '@nestjs/common/constants';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum';
import { z } from 'zod';
import { declaredRoutes, type DeclaredRoute, type RouteSpec } from '../../identity/route.js';

/** One method on one path, with the schemas that its handler parses. */
export interface Endpoint {
  method: Lowercase<DeclaredRoute['method']>;
  /** In OpenAPI's spelling: `/v1/permits/{id}`. */
  path: string;
  spec: RouteSpec;
  body: z.ZodType | undefined;
  /** An argument with no name is the whole query or all the path's parameters. */
  arguments: { in: 'query' | 'path'; name: string | undefined; schema: z.ZodType }[];
}

interface HandlerArgument {
  data?: string;
  schema?: unknown;
}

/** In the router's spelling, `:id(regex)` is a parameter, `::` is a colon and `*` is the rest of the path. */
function toTemplate(path: string): string {
  return path.replace(/::|:(\w+)(\(.*?\))?|\*/g, (match, name?: string) =>
    match === '::' ? ':' : `{${name ?? 'path'}}`,
  );
}

function argumentsOf({ controller, handler }: DeclaredRoute, type: RouteParamtypes) {
  const all = (Reflect.getMetadata(ROUTE_ARGS_METADATA, controller, handler) ?? {}) as Record<
    string,
    HandlerArgument
  >;
  return Object.entries(all).flatMap(([key, { data, schema }]) =>
    key.startsWith(`${type}:`) && schema instanceof z.ZodType ? [{ name: data, schema }] : [],
  );
}

function endpointsOf(route: DeclaredRoute): Endpoint[] {
  return route.paths.map(toTemplate).map((path) => ({
    method: route.method.toLowerCase() as Endpoint['method'],
    path,
    spec: route.spec,
    body: route.spec.accepts ?? argumentsOf(route, RouteParamtypes.BODY)[0]?.schema,
    arguments: [
      ...argumentsOf(route, RouteParamtypes.PARAM).map((each) => ({ in: 'path' as const, ...each })),
      ...argumentsOf(route, RouteParamtypes.QUERY).map((each) => ({ in: 'query' as const, ...each })),
    ],
  }));
}

/** Every declared endpoint, in the order of their paths. */
export function declaredEndpoints(): Endpoint[] {
  return declaredRoutes
    .flatMap(endpointsOf)
    .sort((a, b) => Number(a.path > b.path) - Number(a.path < b.path));
}
