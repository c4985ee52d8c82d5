import { z } from 'zod';
import type { Author, Chain } from '../../../budgets/administration.js';
import { boundSubject, keyById } from '../../../identity/key.js';
import { allowEntry } from '../../../identity/sign-in/person.js';
import type { TenantDb } from '../../../platform/database/database.js';
import { invalidRequest } from '../../../platform/errors.js';
import { uuid } from '../../../platform/http/validation.js';

const MAX_ENTRIES = 1000;

export const newSignIn = z
  .strictObject({
    key_id: uuid.describe(
      'A `client` or `agent` key. People act under its limits and context, each as a subject of their own.',
    ),
    allow: z.array(allowEntry).min(1).max(MAX_ENTRIES),
  })
  .meta({ id: 'NewMcpSignIn' });
export type NewSignIn = z.infer<typeof newSignIn>;

export const signInRecord = z
  .object({ key_id: uuid.nullable().describe('Null if nobody may sign in.'), allow: z.array(z.string()) })
  .meta({ id: 'McpSignIn' });
type SignInRecord = z.infer<typeof signInRecord>;

const NOBODY: SignInRecord = { key_id: null, allow: [] };

export async function readSignIn(db: TenantDb, project_id: string): Promise<SignInRecord> {
  return (await db.mcpSignIn.findUnique({ where: { project_id }, omit: { project_id: true } })) ?? NOBODY;
}

async function assertShareable(db: TenantDb, projectId: string, id: string): Promise<void> {
  const key = await keyById(db, projectId, id);
  if (!key || key.revoked_at)
    throw invalidRequest('key_id', 'is not a key of this project, or has been revoked');
  if (key.scope !== 'client' && key.scope !== 'agent')
    throw invalidRequest('key_id', `has the scope ${key.scope}. Name a client or agent key.`);
  if (boundSubject(key))
    throw invalidRequest(
      'key_id',
      'is bound to a subject, and each person must be their own. Name a key with none.',
    );
}

/** @param wanted null to let nobody sign in */
export async function setSignIn(
  db: TenantDb,
  chain: Chain,
  { projectId: project_id, actor }: Author,
  wanted: NewSignIn | null,
): Promise<SignInRecord> {
  await db.mcpSignIn.deleteMany({ where: { project_id } });
  if (wanted) {
    await assertShareable(db, project_id, wanted.key_id);
    await db.mcpSignIn.create({ data: { project_id, ...wanted } });
  }
  const setting = wanted ?? NOBODY;
  chain.append({
    type: 'mcp.sign_in_configured',
    resource: { type: 'project', id: project_id },
    payload: { ...setting, ...actor },
  });
  return setting;
}
