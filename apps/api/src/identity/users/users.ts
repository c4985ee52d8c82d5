import { Injectable } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import type { Prisma, Role, User } from '../../platform/database/generated/client.js';
import { conflict, errorCode, forbidden, notFound } from '../../platform/errors.js';
import { toPage } from '../../platform/http/paging.js';
import { newId } from '../../platform/ids.js';
import { log } from '../../platform/log.js';
import type { Actor } from '../caller.js';
import { hashPassword, passwordUpdate } from '../passwords.js';
import { Members } from './members.js';
import { toUserRecord, type NewUser, type UserChange, type UserQuery } from './users.schemas.js';

const USERS_LOCK = 72_707_372;
const ROLES_THAT_ADMINS_GIVE: readonly Role[] = ['approver', 'auditor'];
const FOREIGN_KEY_VIOLATION = 'P2003';

type UserWithProjects = Prisma.UserGetPayload<{ include: { memberships: true } }>;

async function assertNotLastOwner(db: Prisma.TransactionClient, user: User): Promise<void> {
  if (user.role === 'owner' && (await db.user.count({ where: { role: 'owner' } })) === 1)
    throw conflict('This is the last owner. Make another user an owner first.');
}

/** The installation's users. A role holds in all of a user's projects, so only owners change or remove one. */
@Injectable()
export class Users {
  constructor(
    private readonly database: Database,
    private readonly members: Members,
  ) {}

  async list({ limit, cursor }: UserQuery) {
    const users = await this.database.system.user.findMany({
      where: { id: { gt: cursor } },
      orderBy: { id: 'asc' },
      take: limit + 1,
    });
    return toPage(users, limit, toUserRecord, (user) => user.id);
  }

  async create(creator: User, { email, role, password }: NewUser) {
    if (creator.role !== 'owner' && !ROLES_THAT_ADMINS_GIVE.includes(role))
      throw forbidden(`Only an owner may create an ${role}.`);
    const password_hash = password ? await hashPassword(password) : null;
    const [user] = await this.database.system.user.createManyAndReturn({
      data: { id: newId(), email, role, password_hash, created_at: new Date() },
      skipDuplicates: true,
    });
    if (!user) throw conflict(`${email} is already a user.`);
    log.info({ user_id: user.id, role, actor_id: creator.id }, 'created a user');
    return toUserRecord(user);
  }

  async update(actor: Actor, id: string, { role, password }: UserChange) {
    const secret = password === undefined ? {} : await passwordUpdate(password);
    const updated = await this.withUser(id, async (db, user) => {
      if (role && role !== user.role) {
        await assertNotLastOwner(db, user);
        // Recorded first, so that a crash cannot leave a role that no chain shows.
        for (const { project_id } of user.memberships)
          await this.members.recordRole(project_id, actor, user, role);
      }
      return db.user.update({ where: { id }, data: { role, ...secret } });
    });
    log.info({ user_id: id, role, new_password: password !== undefined, ...actor }, 'changed a user');
    return toUserRecord(updated);
  }

  async remove(actor: Actor, id: string): Promise<void> {
    await this.withUser(id, async (db, user) => {
      await assertNotLastOwner(db, user);
      for (const { project_id } of user.memberships) await this.members.end(project_id, actor, user);
      await db.user.delete({ where: { id } }).catch((error: unknown) => {
        if (errorCode(error) !== FOREIGN_KEY_VIOLATION) throw error;
        throw conflict('The user was added to a project meanwhile. Try again.');
      });
    });
    log.info({ user_id: id, ...actor }, 'removed a user');
  }

  /** One change at a time, or two owners could each remove the other. */
  private withUser<Result>(
    id: string,
    change: (db: Prisma.TransactionClient, user: UserWithProjects) => Promise<Result>,
  ): Promise<Result> {
    return this.database.system.$transaction(async (db) => {
      await db.$executeRaw`SELECT pg_advisory_xact_lock(${USERS_LOCK})`;
      const user = await db.user.findUnique({ where: { id }, include: { memberships: true } });
      if (!user) throw notFound('user');
      return change(db, user);
    });
  }
}
