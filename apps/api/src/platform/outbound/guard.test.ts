import { expect, test } from 'vitest';
import { readSettings } from '../settings.js';
import { Guard } from './guard.js';

test.each([
  ['http:', 'localhost', '', true],
  ['http:', 'localhost', '127.0.0.1', false],
  ['https:', 'ollama.localhost', '10.0.0.0/8', true],
  ['https:', '10.1.2.3', '', true],
  ['https:', '10.1.2.3', '10.0.0.0/8', false],
  ['http:', '::1', 'localhost', true],
  ['http:', 'ollama', '', true],
  ['http:', 'ollama', 'ollama', false],
  // Only DNS can tell.
  ['http:', 'ollama', '10.0.0.0/8', false],
  ['https:', 'gpu.test', '', false],
])('%s//%s, with "%s" allowed, is refused without DNS: %s', (protocol, hostname, allowed, expected) => {
  const { KEEL_ALLOW_PRIVATE_HOSTS } = readSettings({ KEEL_ALLOW_PRIVATE_HOSTS: allowed });
  const guard = new Guard(KEEL_ALLOW_PRIVATE_HOSTS, () => expect.unreachable());
  expect(guard.surelyRefuses({ protocol, hostname })).toBe(expected);
});
