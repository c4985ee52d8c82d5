import { Inject, Injectable } from '@nestjs/common';
import { SYSTEM_ACTOR } from '../identity/caller.js';
import { generatePassword, hashPassword } from '../identity/passwords.js';
import { Projects } from '../identity/projects.js';
import { createKey } from '../keys/project-keys.js';
import { Ledger } from '../ledger/ledger.js';
import { PROVIDERS } from '../models/providers/catalogue.js';
import { ProviderKeys, newProviderKey } from '../models/providers/provider-keys.js';
import { Database } from '../platform/database/database.js';
import { StartupError } from '../platform/errors.js';
import { newId } from '../platform/ids.js';
import { SETTINGS, type Settings } from '../platform/settings.js';

const FIRST_START_LOCK = 72_707_371;

/** What the first start made. The secrets exist in the clear nowhere else. */
export interface Installation {
  email: string;
  /** Undefined if the operator chose it. */
  generatedPassword: string | undefined;
  projectId: string;
  clientKey: string;
  adminKey: string;
  storedProviderKeys: { provider: string; variable: string }[];
}

function providerKeysIn(env: NodeJS.ProcessEnv) {
  return PROVIDERS.filter(({ keyVariable }) => env[keyVariable]?.trim()).map(({ name, keyVariable }) => {
    const { data } = newProviderKey.safeParse({ raw_key: env[keyVariable] });
    if (!data)
      throw new StartupError(
        `${keyVariable} is not a key: it has spaces or unusual characters. Correct it or unset it.`,
      );
    return { provider: name, variable: keyVariable, key: data };
  });
}

/** Creates the owner, a project and its keys, if the database has no user yet. */
@Injectable()
export class FirstStart {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly projects: Projects,
    private readonly ledger: Ledger,
    private readonly providerKeys: ProviderKeys,
  ) {}

  run(env: NodeJS.ProcessEnv): Promise<Installation | undefined> {
    // The owner commits last, so a start that dies half-way leaves no account whose password nobody saw.
    return this.database.system.$transaction(async (db) => {
      await db.$executeRaw`SELECT pg_advisory_xact_lock(${FIRST_START_LOCK})`;
      if ((await db.user.count()) > 0) return undefined;
      const found = providerKeysIn(env);
      const { KEEL_OWNER_EMAIL = 'owner@keel.localhost', KEEL_OWNER_PASSWORD } = this.settings;
      const password = KEEL_OWNER_PASSWORD ?? generatePassword();
      const owner = await db.user.create({
        data: {
          id: newId(),
          email: KEEL_OWNER_EMAIL.toLowerCase(),
          password_hash: await hashPassword(password),
          role: 'owner',
          created_at: new Date(),
        },
      });
      const project = await this.projects.create(owner, { name: 'Default', environment_type: 'production' });
      for (const each of found)
        await this.providerKeys.set(project.id, SYSTEM_ACTOR, each.provider, each.key);
      return {
        email: owner.email,
        generatedPassword: KEEL_OWNER_PASSWORD ? undefined : password,
        projectId: project.id,
        clientKey: await this.firstKey(project.id, 'client'),
        adminKey: await this.firstKey(project.id, 'admin'),
        storedProviderKeys: found.map(({ provider, variable }) => ({ provider, variable })),
      };
    });
  }

  private async firstKey(projectId: string, scope: 'client' | 'admin'): Promise<string> {
    const [author, wanted] = [
      { projectId, actor: SYSTEM_ACTOR },
      { name: `First ${scope} key`, scope },
    ];
    return (await this.ledger.change(projectId, (db, chain) => createKey(db, chain, author, wanted))).raw_key;
  }
}
