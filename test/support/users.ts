import { randomUUID } from 'node:crypto';
import { Client, succeeded } from './client.js';
import { sharedOwner } from './project.js';

export const PASSWORD = 'another long password';

/** A new user, signed in: a client with the user's `id`, `email` and `deviceToken`. */
export async function createUser(role, projects = [], owner = sharedOwner()) {
  const email = `${role}-${randomUUID()}@example.test`;
  const { id } = await succeeded(owner.post('/v1/users', { email, role, password: PASSWORD }));
  for (const project of projects) await succeeded(owner.put(`/v1/projects/${project.id}/members/${id}`));
  const token = await succeeded(new Client(owner.url).post('/v1/auth/login', { email, password: PASSWORD }));
  return Object.assign(new Client(owner.url, token.access_token), {
    id,
    email,
    deviceToken: token.device_token,
  });
}
