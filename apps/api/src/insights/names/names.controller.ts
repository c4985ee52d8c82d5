import { Controller, Query } from '@nestjs/common';
import { z } from 'zod';
import { listParameter } from '../../compliance/events/events.schemas.js';
import { Caller, type ProjectCaller } from '../../identity/caller.js';
import { idsIn, lineOf } from '../../identity/key.js';
import { Route } from '../../identity/route.js';
import { READERS } from '../../permits/access.js';
import { confined } from '../../permits/ownership.js';
import { Database } from '../../platform/database/database.js';
import { uuid } from '../../platform/http/validation.js';
import { nameRecord, namesOf, type Name } from './names.js';

const namesQuery = z.object({ ids: listParameter(uuid) });

@Controller()
export class NamesController {
  constructor(private readonly database: Database) {}

  @Route('GET', '/v1/names', {
    summary: 'Look up the names of keys, users, policies and envelopes',
    description:
      'An id with no name is left out. Only a user is told the addresses of users, and an `agent` key only its own name.',
    access: READERS,
    returns: z.object({ items: z.array(nameRecord) }),
  })
  async list(
    @Caller() caller: ProjectCaller,
    @Query({ schema: namesQuery }) { ids = [] }: z.infer<typeof namesQuery>,
  ): Promise<{ items: Name[] }> {
    const { projectId } = caller;
    const key = confined(caller);
    const visible = key ? ids.filter((id) => idsIn(lineOf(key)).includes(id)) : ids;
    const items = await this.database.tenant(projectId, (db) => namesOf(db, [projectId], visible));
    return { items: caller.kind === 'key' ? items : [...items, ...(await this.users(projectId, ids))] };
  }

  private async users(project_id: string, ids: string[]): Promise<Name[]> {
    const users = await this.database.system.user.findMany({
      where: { id: { in: ids }, OR: [{ role: 'owner' }, { memberships: { some: { project_id } } }] },
    });
    return users.map(({ id, email }) => ({ id, type: 'user', name: email }));
  }
}
