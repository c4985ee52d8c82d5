import { z } from 'zod';
import { publicUrl } from '../../platform/public-url.js';
import { VERSION } from '../../platform/version.js';
import { declaredEndpoints } from './endpoints.js';
import { FAILURES, errorBody } from './failures.js';
import { GOVERNANCE_HEADERS, PARAMETERS } from './headers.js';
import { describeOperation } from './operation.js';
import { Schemas } from './schemas.js';
import { TAGS } from './tags.js';

const INTRODUCTION = `Keel decides before an AI call runs, makes the call, and leaves evidence that verifies offline.

- Money is in whole micro-dollars (1 USD = 1,000,000), and times are RFC 3339 in UTC.
- A list is \`{ items }\`. A paged one adds \`next_cursor\`: pass it back as \`cursor\` until it is null.
- Each operation's \`x-keel-access\` is \`"public"\`, or lists the key \`scopes\` and user \`roles\` that may use it.`;

const SECURITY_SCHEMES = {
  projectKey: {
    type: 'http',
    scheme: 'bearer',
    description: 'A project key (`keel_sk_…`). It is also read from `X-API-Key` and `X-Goog-Api-Key`.',
  },
  userToken: {
    type: 'http',
    scheme: 'bearer',
    bearerFormat: 'JWT',
    description: "A user's token, from `POST /v1/auth/login`.",
  },
};

const zodSchemas = (values: unknown[]) => [...new Set(values.filter((value) => value instanceof z.ZodType))];

/** The OpenAPI 3.1 document of every controller imported so far. It needs no database. */
export function openApiDocument() {
  const endpoints = declaredEndpoints();
  const schemas = new Schemas({
    input: zodSchemas(
      endpoints.flatMap((each) => [each.body, ...each.arguments.map(({ schema }) => schema)]),
    ),
    output: zodSchemas([errorBody, ...endpoints.flatMap(({ spec }) => [spec.returns, spec.failsWith])]),
  });
  const paths: Record<string, Record<string, object>> = {};
  for (const endpoint of endpoints)
    (paths[endpoint.path] ??= {})[endpoint.method] = describeOperation(endpoint, schemas);
  const responses = Object.values(FAILURES).map(({ name, description, example }) => {
    const json = { schema: schemas.output(errorBody), example: { error: example } };
    return [name, { description, content: { 'application/json': json } }] as const;
  });
  return {
    openapi: '3.1.0',
    info: {
      title: 'Keel',
      version: VERSION,
      description: INTRODUCTION,
      license: { name: 'MIT', identifier: 'MIT' },
    },
    servers: [{ url: publicUrl() ?? '/' }],
    tags: TAGS,
    paths,
    components: {
      securitySchemes: SECURITY_SCHEMES,
      parameters: PARAMETERS,
      headers: GOVERNANCE_HEADERS,
      responses: Object.fromEntries(responses),
      schemas: schemas.components,
    },
  };
}
