import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import ipaddr from 'ipaddr.js';
import { Database } from '../../platform/database/database.js';
import type { User } from '../../platform/database/generated/client.js';
import { conflict, invalidRequest, unauthorized } from '../../platform/errors.js';
import { log } from '../../platform/log.js';
import { Vault } from '../../platform/secrets/vault.js';
import { passwordMatches, passwordUpdate } from '../passwords.js';
import { HashQueue } from './hash-queue.js';
import type { Credentials, PasswordChange, UserToken } from './sign-in.schemas.js';
import { Throttle, type Allowance } from './throttle.js';
import { UserTokens } from './user-tokens.js';

const GUESSES_PER_CLIENT = 10;
const GUESSES_PER_NETWORK = 100;
const GUESSES_PER_ACCOUNT = 100;

/** One IPv6 subscriber has a whole /64 to send from. */
function networkOf(address: string): string {
  if (!ipaddr.isValid(address)) return 'unknown';
  return ipaddr.process(address).toByteArray().slice(0, 8).join('.');
}

function strangersAllowances(email: string, network: string): Allowance[] {
  return [
    [`network ${network}`, GUESSES_PER_NETWORK],
    [`client ${network} ${email}`, GUESSES_PER_CLIENT],
    [`account ${email}`, GUESSES_PER_ACCOUNT],
  ];
}

/**
 * Passwords in, tokens out. A device that has signed in before has an allowance and a queue of its own,
 * so strangers who use up theirs cannot keep the user out.
 */
@Injectable()
export class SignIn {
  private readonly strangers = new HashQueue();
  private readonly known = new HashQueue();
  private readonly deviceSecret: Buffer;

  constructor(
    private readonly database: Database,
    private readonly throttle: Throttle,
    private readonly tokens: UserTokens,
    vault: Vault,
  ) {
    this.deviceSecret = vault.derive('device_tokens');
  }

  async withPassword({ email, password, device_token }: Credentials, address: string): Promise<UserToken> {
    const user = await this.database.system.user.findUnique({ where: { email } });
    const guess = () => passwordMatches(password, user?.password_hash ?? null);
    const right =
      user && device_token && this.isDeviceOf(user, device_token)
        ? await this.throttle.attempt([[`device ${device_token}`, GUESSES_PER_CLIENT]], () =>
            this.known.run(guess),
          )
        : await this.throttle.attempt(strangersAllowances(email, networkOf(address)), () =>
            this.strangers.run(guess),
          );
    log.info({ user_id: user?.id, address }, right ? 'signed in' : 'refused a sign-in');
    if (!right || !user) throw unauthorized('Wrong e-mail address or password.');
    return this.admit(user);
  }

  /** Ends every token that the old password earned, and gives a new one. */
  async changePassword(user: User, change: PasswordChange): Promise<UserToken> {
    const right = await this.throttle.attempt([[`user ${user.id}`, GUESSES_PER_CLIENT]], () =>
      this.known.run(() => passwordMatches(change.current_password, user.password_hash)),
    );
    if (!right) throw invalidRequest('current_password', 'is wrong');
    const [changed] = await this.database.system.user.updateManyAndReturn({
      where: { id: user.id, password_version: user.password_version },
      data: await this.known.run(() => passwordUpdate(change.new_password)),
    });
    if (!changed) throw conflict('The password was changed meanwhile. Sign in again.');
    log.info({ user_id: user.id }, 'changed a password');
    return this.admit(changed);
  }

  private async admit(user: User): Promise<UserToken> {
    const device_token = this.deviceToken(user, randomBytes(12).toString('base64url'));
    return { ...(await this.tokens.issue(user)), device_token };
  }

  private deviceToken({ id, password_version }: User, nonce: string): string {
    const proof = createHmac('sha256', this.deviceSecret).update(`${id} ${password_version} ${nonce}`);
    return `${nonce}.${proof.digest('base64url')}`;
  }

  private isDeviceOf(user: User, token: string): boolean {
    const given = Buffer.from(token);
    const expected = Buffer.from(this.deviceToken(user, token.split('.')[0] ?? ''));
    return given.length === expected.length && timingSafeEqual(given, expected);
  }
}
