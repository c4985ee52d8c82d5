import { Option, type Command } from 'commander';
import { KeelError } from '#sdk';
import { StartupError } from '../../platform/errors.js';
import { readSecret } from '../input.js';
import { saveLogin } from '../logins.js';
import { remoteCommand, remotely, type Session } from '../session.js';

const FIRST_OWNER = 'owner@keel.localhost';

export function travelsInClear(url: string): boolean {
  const { protocol, hostname } = new URL(url);
  return protocol === 'http:' && !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

async function login(session: Session, options: { email?: string }): Promise<void> {
  const email = options.email ?? session.login?.email ?? FIRST_OWNER;
  if (travelsInClear(session.url))
    console.error(`keel: ${session.url} is plain HTTP, so the password will travel unencrypted.`);
  const password = await readSecret(`The password of ${email}`, 'KEEL_PASSWORD');
  const { access_token, expires_in } = await session
    .client('')
    .request('post', '/v1/auth/login', { body: { email, password } })
    .catch((error: unknown) => {
      throw error instanceof KeelError && error.status === 401
        ? new StartupError(`${email}: ${error.message}`)
        : error;
    });
  const projectId = session.login?.email === email ? session.login.projectId : undefined;
  saveLogin(session.url, { token: access_token, email, projectId });
  const expires_at = new Date(Date.now() + expires_in * 1000).toISOString();
  session.print({ url: session.url, email, expires_at }, `Logged in to ${session.url} as ${email}.`);
}

async function logout(session: Session): Promise<void> {
  if (!session.login) throw new StartupError(`You are not logged in to ${session.url}.`);
  // Forgotten first, so that a server which is down does not keep the token on this disk.
  saveLogin(session.url, undefined);
  await session
    .client(session.login.token)
    .request('post', '/v1/auth/logout')
    .catch((error: unknown) => {
      if (!(error instanceof KeelError)) throw error;
      if (error.status !== 401)
        throw new StartupError(
          `The login is forgotten here, but the server did not end it. ${error.message}`,
        );
    });
  session.print({ url: session.url }, `Logged out of ${session.url}.`);
}

export function loginCommand(): Command {
  return remoteCommand('login', 'sign in, and keep the token for later commands', { perProject: false })
    .addOption(
      new Option('--email <address>', `otherwise the last one used, or ${FIRST_OWNER}`).env('KEEL_EMAIL'),
    )
    .addHelpText('after', '\nThe password comes from KEEL_PASSWORD, standard input or a prompt.')
    .action(remotely(login));
}

export function logoutCommand(): Command {
  return remoteCommand('logout', 'end the login, and forget its token', { perProject: false }).action(
    remotely(logout),
  );
}
