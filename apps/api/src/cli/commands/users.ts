import { Command } from 'commander';

/** `keel users`. It reads the server's own settings, and works whether or not the server is running. */
export function usersCommand(): Command {
  const users = new Command('users').description("recover a user's account");
  users
    .command('reset-password')
    .description('give a user a new password, and sign them out everywhere')
    .argument('<email>')
    .action(async (email: string) => {
      const { withInstallation } = await import('../installation.js');
      const { resetPassword } = await import('../../identity/users/password-reset.js');
      await withInstallation(async ({ database }) =>
        console.log(`New password: ${await resetPassword(database, email)}`),
      );
    });
  return users;
}
