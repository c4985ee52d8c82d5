import { CONSOLE_PATH } from './address.js';
import { connect, signInWithToken } from './session.js';

/** In this tab's storage, so that nobody can have it finish a sign-in which they began elsewhere. */
const PENDING = 'keel.sign-in';

interface Pending {
  flow: string;
  /** The page that was asked for, such as the one that an alert links to. */
  page: string;
}

export async function startRedirectSignIn(page: string): Promise<void> {
  const { authorization_url, flow } = await connect().request('post', '/v1/auth/oidc/start');
  sessionStorage.setItem(PENDING, JSON.stringify({ flow, page } satisfies Pending));
  location.assign(authorization_url);
}

/** On the issuer's way back, signs in and returns to the page that was asked for. Gives the reason if that fails. */
export async function finishRedirectSignIn(): Promise<Error | null> {
  if (location.pathname !== `${CONSOLE_PATH}/signed-in`) return null;
  const query = location.search;
  const pending = JSON.parse(sessionStorage.getItem(PENDING) ?? 'null') as Pending | null;
  sessionStorage.removeItem(PENDING);
  history.replaceState(null, '', CONSOLE_PATH + (pending?.page ?? '/'));
  if (!pending) return new Error('That sign-in was not begun in this tab. Sign in again.');
  try {
    const body = { flow: pending.flow, query };
    await signInWithToken((await connect().request('post', '/v1/auth/oidc/finish', { body })).access_token);
    return null;
  } catch (error) {
    return error as Error;
  }
}
