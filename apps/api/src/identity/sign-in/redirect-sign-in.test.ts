import 'reflect-metadata';
import { randomBytes } from 'node:crypto';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Vault } from '../../platform/secrets/vault.js';
import { RedirectSignIn } from './redirect-sign-in.js';

test('a sign-in can be finished for 15 minutes, and no longer', async () => {
  vi.setSystemTime(0);
  onTestFinished(() => void vi.useRealTimers());
  const issuer = {
    url: 'https://id.test',
    discover: async () => ({ authorization_endpoint: 'https://id.test/auth' }),
  };
  const signIn = new RedirectSignIn({ KEEL_OIDC_CLIENT_ID: 'keel' }, { issuer }, new Vault(randomBytes(32)));
  const { flow, authorization_url } = await signIn.start();
  const query = `error=access_denied&state=${new URL(authorization_url).searchParams.get('state')}`;

  vi.setSystemTime(15 * 60_000);
  await expect(signIn.finish({ flow, query })).rejects.toThrow('access_denied');
  vi.setSystemTime(15 * 60_000 + 1);
  await expect(signIn.finish({ flow, query })).rejects.toThrow('took too long');
});
