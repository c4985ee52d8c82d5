import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { LedgerEvent } from '../../ledger/chain.js';
import { Ledger } from '../../ledger/ledger.js';
import { Database } from '../../platform/database/database.js';
import type { Role, User } from '../../platform/database/generated/client.js';
import { conflict, notFound } from '../../platform/errors.js';
import type { Actor } from '../caller.js';
import { toUserRecord } from './users.schemas.js';

/**
 * The chain goes to client keys and strangers, and cannot be edited, so it holds no address. The digest still
 * lets whoever knows an address confirm who an actor was once the user is gone.
 */
export function memberEvent(
  type: 'member.added' | 'member.removed' | 'member.role_changed',
  { id, email, role }: User,
  actor: Actor,
): LedgerEvent {
  const email_digest = hash('sha256', `${id}:${email}`);
  return { type, resource: { type: 'user', id }, payload: { email_digest, role, ...actor } };
}

/** Who may act in a project. Each change is an entry in that project's chain. */
@Injectable()
export class Members {
  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
  ) {}

  async list(project_id: string) {
    const users = await this.database.system.user.findMany({
      where: { OR: [{ role: 'owner' }, { memberships: { some: { project_id } } }] },
      orderBy: { email: 'asc' },
    });
    return { items: users.map(toUserRecord) };
  }

  async add(project_id: string, actor: Actor, userId: string) {
    const user = await this.nonOwner(userId);
    await this.ledger.change(project_id, async (db, chain) => {
      const data = { project_id, user_id: user.id };
      const { count } = await db.membership.createMany({ data, skipDuplicates: true });
      if (count > 0) chain.append(memberEvent('member.added', user, actor));
    });
    return toUserRecord(user);
  }

  async remove(projectId: string, actor: Actor, userId: string): Promise<void> {
    if (!(await this.end(projectId, actor, await this.nonOwner(userId)))) throw notFound('member');
  }

  /** Ends a membership, and says whether there was one. */
  end(project_id: string, actor: Actor, user: User): Promise<boolean> {
    return this.ledger.change(project_id, async (db, chain) => {
      const { count } = await db.membership.deleteMany({ where: { project_id, user_id: user.id } });
      if (count > 0) chain.append(memberEvent('member.removed', user, actor));
      return count > 0;
    });
  }

  async recordRole(projectId: string, actor: Actor, user: User, role: Role): Promise<void> {
    await this.ledger.submit(projectId, (tx) =>
      tx.append(memberEvent('member.role_changed', { ...user, role }, actor)),
    );
  }

  private async nonOwner(id: string): Promise<User> {
    const user = await this.database.system.user.findUnique({ where: { id } });
    if (!user) throw notFound('user');
    if (user.role === 'owner')
      throw conflict('An owner is in every project, and has no membership to change.');
    return user;
  }
}
