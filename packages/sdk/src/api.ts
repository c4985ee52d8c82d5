import type { components, paths } from './generated/api.js';

/** The named shapes of the OpenAPI document, such as `Schemas['ApiKey']`. */
export type Schemas = components['schemas'];

export type Method = 'get' | 'post' | 'put' | 'patch' | 'delete';

/** The paths that take a method. */
export type PathFor<M extends Method> = {
  [P in keyof paths]: paths[P] extends Record<M, object> ? P : never;
}[keyof paths];

type Operation<M extends Method, P extends keyof paths> = NonNullable<paths[P][M]>;
type Member<Holder, Name extends PropertyKey> = Name extends keyof Holder ? NonNullable<Holder[Name]> : never;
type Json<Message> = Member<Member<Message, 'content'>, 'application/json'>;
type Responses<M extends Method, P extends keyof paths> = Member<Operation<M, P>, 'responses'>;

export type BodyOf<M extends Method, P extends keyof paths> = Json<Member<Operation<M, P>, 'requestBody'>>;
export type QueryOf<M extends Method, P extends keyof paths> = Member<
  Member<Operation<M, P>, 'parameters'>,
  'query'
>;
export type ParamsOf<M extends Method, P extends keyof paths> = Member<
  Member<Operation<M, P>, 'parameters'>,
  'path'
>;
export type ReplyOf<M extends Method, P extends keyof paths> =
  Member<Responses<M, P>, 204> extends never ? Json<Member<Responses<M, P>, 200 | 201 | 202>> : undefined;

/** What any call may be given. */
export interface CallOptions {
  signal?: AbortSignal;
  /** For each attempt: until the whole reply is read or, for a stream, until it begins. */
  timeoutMs?: number;
  headers?: Record<string, string>;
}

/** What a call to one route may be given. `project_id` in a path defaults to the client's. */
export interface RouteOptions<M extends Method, P extends keyof paths> extends CallOptions {
  params?: Partial<ParamsOf<M, P>>;
  query?: QueryOf<M, P>;
  body?: BodyOf<M, P>;
}

export type JsonObject = Record<string, unknown>;

export interface Subject {
  type: string;
  id: string;
}

export function asObject(value: unknown): JsonObject {
  return typeof value === 'object' && value !== null ? (value as JsonObject) : {};
}

export const asText = (value: unknown) => (typeof value === 'string' ? value : undefined);
