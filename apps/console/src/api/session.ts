import { QueryClient } from '@tanstack/react-query';
import { useSyncExternalStore } from 'react';
import { KeelClient, KeelError, type Schemas } from '#sdk';
import { KEEL_URL } from './address.js';

const TOKEN = 'keel.token';
const EXPIRED = 'keel.expired';
const deviceKey = (email: string) => `keel.device.${email.toLowerCase()}`;

export const queryClient = new QueryClient({
  defaultOptions: {
    // The browser's idea of being offline says nothing about a server on this network.
    queries: { retry: false, networkMode: 'always' },
    mutations: { networkMode: 'always' },
  },
});

const listeners = new Set<() => void>();

function announce(): void {
  queryClient.clear();
  for (const listener of listeners) listener();
}

// Signing in or out in one tab does so in all.
addEventListener('storage', ({ key }) => {
  if (key === TOKEN || key === null) announce();
});

/** The token that the user is signing out of. Its requests may be refused before that is confirmed. */
let leaving: string | null = null;

function setToken(token: string | null, expired = false): void {
  // Clearing the queries again would drop those of the page that is now shown.
  if (token === localStorage.getItem(TOKEN)) return;
  // Stored, so that a reload does not lose the reason. First, so that no reload sees only the token gone.
  sessionStorage.setItem(EXPIRED, String(expired));
  if (token === null) localStorage.removeItem(TOKEN);
  else localStorage.setItem(TOKEN, token);
  announce();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export const useToken = () => useSyncExternalStore(subscribe, () => localStorage.getItem(TOKEN));

/** Whether the server, and not the user, ended the last session. */
export const sessionExpired = () => sessionStorage.getItem(EXPIRED) === 'true';

/** A client for `token`. Once the server refuses that token, the console returns to its sign-in page. */
export function connect(token = '', projectId?: string): KeelClient {
  return new KeelClient({
    baseUrl: KEEL_URL,
    apiKey: token,
    projectId,
    retryConfig: { maxRetries: 0 },
    async fetch(url, init) {
      const response = await fetch(url, init);
      if (response.status === 401 && token === localStorage.getItem(TOKEN)) setToken(null, token !== leaving);
      return response;
    },
  });
}

export function keepSession(email: string, { access_token, device_token }: Schemas['UserToken']): void {
  localStorage.setItem(deviceKey(email), device_token);
  setToken(access_token);
}

export async function signIn(email: string, password: string): Promise<void> {
  const body = { email, password, device_token: localStorage.getItem(deviceKey(email)) };
  keepSession(email, await connect().request('post', '/v1/auth/login', { body }));
}

export async function signInWithToken(token: string): Promise<void> {
  await connect(token).request('get', '/v1/auth/me');
  setToken(token);
}

/** Fails, and stays signed in, if the server cannot be told: the token would otherwise live on unseen. */
export async function signOut(keel: KeelClient): Promise<void> {
  leaving = localStorage.getItem(TOKEN);
  try {
    await keel.request('post', '/v1/auth/logout');
  } catch (error) {
    if (!(error instanceof KeelError && error.status === 401)) throw error;
  } finally {
    leaving = null;
  }
  setToken(null);
}
