import { createParamDecorator } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { isJsonObject } from '#evidence';
import { invalidRequest } from '../platform/errors.js';
import { isUuid } from '../platform/ids.js';

const projectIn = (part: unknown) => (isJsonObject(part) ? part.project_id : undefined);

/** The project that a request names, if it names one. Naming two is refused. */
export function namedProject({ params, query, body, headers }: FastifyRequest): string | undefined {
  let named: string | undefined;
  for (const name of [projectIn(params), projectIn(query), projectIn(body), headers['x-keel-project-id']]) {
    if (name == null) continue;
    if (!isUuid(name)) throw invalidRequest('project_id', 'expected a UUID');
    if ((named ??= name.toLowerCase()) !== name.toLowerCase())
      throw invalidRequest('project_id', 'is given twice, with different values');
  }
  return named;
}

/** For an `anyProject` route that can be narrowed to one. The guard has not checked it: `Projects.idsFor` does. */
export const NamedProject = createParamDecorator((_: unknown, context) =>
  namedProject(context.switchToHttp().getRequest<FastifyRequest>()),
);
