import { z } from 'zod';
import type { RouteSpec } from '../../identity/route.js';
import type { Endpoint } from './endpoints.js';
import { REQUEST_EXAMPLES } from './examples.js';
import { FAILURES, errorBody, type FailureStatus } from './failures.js';
import { GOVERNANCE_HEADERS, type PARAMETERS } from './headers.js';
import type { JsonSchema, Schemas } from './schemas.js';
import { tagsOf } from './tags.js';

const JSON_TYPE = 'application/json';

/** Opaque to a caller, whatever a route parses it into. */
const CURSOR: JsonSchema = { type: 'string', description: "The previous page's `next_cursor`." };

/** Whether Keel makes a provider call here. Such routes take no admin key, and have the ledger check the key. */
function isGovernedCall({ access }: RouteSpec): boolean {
  return access !== 'public' && access.checkedByLedger === true && !access.scopes?.includes('admin');
}

/** An MCP client sends the same headers with every message, and reads a call's outcome in the message that answers it. */
const isMcpEndpoint = ({ access }: RouteSpec) => access !== 'public' && access.issuerTokens === true;

const pathNames = (path: string) => [...path.matchAll(/\{(\w+)\}/g)].map(([, name = '']) => name);

function access({ access }: RouteSpec) {
  if (access === 'public')
    return { security: [], 'x-keel-access': 'public', sentence: 'Needs no credential.' };
  const { scopes = [], roles = [] } = access;
  const either = (names: readonly string[]) => names.map((name) => `\`${name}\``).join(' or ');
  const who = [
    ...(scopes.length > 0 ? [`a project key with scope ${either(scopes)}`] : []),
    ...(roles.length > 0 ? [`a user with role ${either(roles)}`] : []),
  ];
  return {
    security: [
      ...(scopes.length > 0 ? [{ projectKey: [] }] : []),
      ...(roles.length > 0 ? [{ userToken: [] }] : []),
    ],
    'x-keel-access': { scopes, roles },
    sentence: `Needs ${who.join(', or ')}.`,
  };
}

function sharedHeaders({ spec, path }: Endpoint): (keyof typeof PARAMETERS)[] {
  if (isMcpEndpoint(spec)) return ['Subject', 'Context', 'BudgetEnvelope', 'Timestamp', 'Nonce'];
  if (isGovernedCall(spec))
    return [
      'IdempotencyKey',
      'Subject',
      'Context',
      'BudgetEnvelope',
      'ApprovedPermit',
      'CacheSeconds',
      'Timestamp',
      'Nonce',
    ];
  const needsProject = spec.access !== 'public' && spec.access.roles && !spec.access.anyProject;
  return needsProject && !path.includes('{project_id}') ? ['ProjectId'] : [];
}

function parameters(endpoint: Endpoint, schemas: Schemas) {
  const declared = endpoint.arguments.flatMap(({ in: place, name, schema }) => {
    const whole = schemas.input(schema);
    if (name) return [{ name, in: place, required: !schema.safeParse(undefined).success, schema: whole }];
    const { properties = {}, required = [] } = schemas.resolve(whole);
    return Object.entries(properties as Record<string, JsonSchema>).map(([name, schema]) => ({
      name,
      in: place,
      required: required.includes(name),
      schema: name === 'cursor' ? CURSOR : schema,
    }));
  });
  const inPath = pathNames(endpoint.path).map((name) => ({
    name,
    in: 'path',
    required: true,
    schema: declared.find((each) => each.in === 'path' && each.name === name)?.schema ?? { type: 'string' },
  }));
  return [
    ...[...inPath, ...declared.filter((each) => each.in === 'query')].map(
      ({ schema: { description, ...schema }, ...parameter }) => ({ ...parameter, description, schema }),
    ),
    ...sharedHeaders(endpoint).map((name) => ({ $ref: `#/components/parameters/${name}` })),
  ];
}

function success(spec: RouteSpec, schemas: Schemas) {
  const content = [...(spec.returns ? [spec.returns] : []), ...(spec.alsoReturns ?? [])].map((returns) => {
    if (returns instanceof z.ZodType) return [JSON_TYPE, { schema: schemas.output(returns) }] as const;
    return [returns, { schema: returns.startsWith('text/') ? { type: 'string' } : {} }] as const;
  });
  return {
    description: content.length > 0 ? 'Success.' : 'Success, with no body.',
    headers:
      isGovernedCall(spec) && !isMcpEndpoint(spec)
        ? Object.fromEntries(
            Object.keys(GOVERNANCE_HEADERS).map((name) => [name, { $ref: `#/components/headers/${name}` }]),
          )
        : undefined,
    content: content.length > 0 ? Object.fromEntries<object>(content) : undefined,
  };
}

function failures({ spec, path, method, body, arguments: given }: Endpoint, schemas: Schemas) {
  const guarded = spec.access !== 'public';
  const applies: [FailureStatus, boolean][] = [
    [400, guarded || body !== undefined || given.length > 0],
    [401, guarded],
    [403, guarded],
    [404, path.includes('{')],
    [409, guarded && method !== 'get'],
    [413, body !== undefined],
    [429, spec.access !== 'public' && spec.access.checkedByLedger === true],
    [502, isGovernedCall(spec)],
    ['default', true],
  ];
  // A governed call that is denied or fails is still answered in the route's own shape.
  const other = spec.failsWith ?? (isGovernedCall(spec) ? spec.returns : undefined);
  const response = ({ name, description }: (typeof FAILURES)[FailureStatus]) =>
    other instanceof z.ZodType
      ? {
          description,
          content: { [JSON_TYPE]: { schema: { anyOf: [schemas.output(errorBody), schemas.output(other)] } } },
        }
      : { $ref: `#/components/responses/${name}` };
  return Object.fromEntries(
    applies.flatMap(([status, holds]) => (holds ? [[status, response(FAILURES[status])] as const] : [])),
  );
}

/** An endpoint as an OpenAPI Operation Object. */
export function describeOperation(endpoint: Endpoint, schemas: Schemas) {
  const { method, path, spec, body } = endpoint;
  const { sentence, ...security } = access(spec);
  return {
    operationId: `${method}${path}`.replace(/\W+/g, '_').replace(/_$/, ''),
    tags: tagsOf(path),
    summary: spec.summary,
    description: [spec.description, sentence].filter(Boolean).join('\n\n'),
    ...security,
    parameters: parameters(endpoint, schemas),
    requestBody: body && {
      required: !body.safeParse({}).success,
      content: {
        [JSON_TYPE]: { schema: schemas.input(body), example: REQUEST_EXAMPLES[`${method} ${path}`] },
      },
    },
    responses: { [spec.status ?? 200]: success(spec, schemas), ...failures(endpoint, schemas) },
  };
}
