import type { Database } from '../../platform/database/database.js';
import { StartupError } from '../../platform/errors.js';
import { generatePassword, passwordUpdate } from '../passwords.js';

/** For an operator, who proves it by reaching the database: gives a user a new password, and returns it. */
export async function resetPassword({ system }: Database, email: string): Promise<string> {
  const password = generatePassword();
  const { count } = await system.user.updateMany({
    where: { email: email.trim().toLowerCase() },
    data: await passwordUpdate(password),
  });
  if (count === 0) {
    const owners = await system.user.findMany({ where: { role: 'owner' }, orderBy: { email: 'asc' } });
    const known = owners.map((owner) => owner.email).join(', ') || 'none yet';
    throw new StartupError(`No user has the address ${email}. Owners: ${known}.`);
  }
  // Whoever has lost a password has usually run out of guesses too.
  await system.signInCounter.deleteMany();
  return password;
}
