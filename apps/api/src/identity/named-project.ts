import { createParamDecorator } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { isJsonObject } from '#evidence';
import { invalidRequest } from '../platform/errors.js';
import { isUuid } from '../platform/ids.js';

/** The project that a request names, if it names one. Naming two is refused. */
export function namedProject({ params, query, body, headers }: FastifyRequest): string | undefined {
  const given = [params, query, body]
    .map((part): unknown => (isJsonObject(part) ? part.project_id : undefined))
    .concat(headers['x-keel-project-id']);
  const names = new Set<string>();
  for (const name of given.filter((each) => each != null)) {
    if (!isUuid(name)) throw invalidRequest('project_id', 'expected a UUID');
    names.add(name.toLowerCase());
  }
  if (names.size > 1) throw invalidRequest('project_id', 'is given twice, with different values');
  return [...names][0];
}

/** For an `anyProject` route that can be narrowed to one. The guard has not checked it: `Projects.idsFor` does. */
export const NamedProject = createParamDecorator((_: unknown, context) =>
  namedProject(context.switchToHttp().getRequest<FastifyRequest>()),
);
