import { createParamDecorator } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { User } from '../platform/database/generated/client.js';
import type { Key } from './key.js';

export interface KeyCaller {
  kind: 'key';
  projectId: string;
  key: Key;
}

/** A user on a route that is about no one project. */
export interface SignedInUser {
  kind: 'user';
  user: User;
}

export interface UserCaller extends SignedInUser {
  projectId: string;
}

/** Whoever is calling, and the project that they have been let into. */
export type ProjectCaller = KeyCaller | UserCaller;

declare module 'fastify' {
  interface FastifyRequest {
    caller?: ProjectCaller | SignedInUser;
  }
}

/** The caller that the guard admitted. The route's `access` decides which of the types above it has. */
export const Caller = createParamDecorator(
  (_: unknown, context) => context.switchToHttp().getRequest<FastifyRequest>().caller,
);

/** Who did something, as a chain event's payload records it. */
export interface Actor {
  actor_type: 'api_key' | 'user' | 'system';
  actor_id: string;
}

export const SYSTEM_ACTOR: Actor = { actor_type: 'system', actor_id: 'keel' };

export function actorOf(caller: KeyCaller | SignedInUser): Actor {
  return caller.kind === 'key'
    ? { actor_type: 'api_key', actor_id: caller.key.id }
    : { actor_type: 'user', actor_id: caller.user.id };
}
