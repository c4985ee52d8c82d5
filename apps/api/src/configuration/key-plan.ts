import type { KeyLimits } from '#policy';
import { toKeyRecord } from '../keys/api-keys.schemas.js';
import { withStatus } from '../keys/key-listing.js';
import { createKey, updateKey } from '../keys/project-keys.js';
import { invalidRequest } from '../platform/errors.js';
import type { ApplyRecord } from './apply.schemas.js';
import { termsOf } from './key-entry.js';
import { reconcile, type Existing, type Planning, type Wanted } from './plan.js';

const comparable = (scope: string, { limits, context }: ReturnType<typeof termsOf>) => ({
  scope,
  ...limits,
  ...(Object.keys(context).length > 0 && { context }),
});

/** A key is never pruned: a revocation cannot be undone, and the file need not name every key. */
export async function planKeys({ db, projectId: project_id, config }: Planning) {
  const entries = Object.entries(config.keys ?? {});
  const where = { project_id, name: { in: entries.map(([name]) => name) } };
  const keys = (await db.apiKey.findMany({ where: { ...where, ...withStatus('active', new Date()) } })).map(
    toKeyRecord,
  );
  const everUsed = await db.apiKey.findMany({ where, select: { name: true } });
  const created: NonNullable<ApplyRecord['created_keys']> = [];
  const draft: Record<string, KeyLimits | null> = {};
  const existing: Existing[] = [];
  const wanted = entries.map(([name, entry]): Wanted => {
    const [key, ...others] = keys.filter((each) => each.name === name);
    const [terms, scope] = [termsOf(entry, key?.context), entry?.scope ?? key?.scope ?? 'client'];
    if (others.length > 0)
      throw invalidRequest(
        `config.keys.${name}`,
        'is the name of several keys. Rename or revoke the others.',
      );
    if (!key && everUsed.some((each) => each.name === name))
      throw invalidRequest(
        `config.keys.${name}`,
        'was revoked or has expired. Take it out of the file, or first make a new key of that name with `keel api-keys create`.',
      );
    if (key && key.scope !== scope)
      throw invalidRequest(
        `config.keys.${name}.scope`,
        `is ${key.scope} on the server, and cannot change. Revoke that key first.`,
      );
    if (key) {
      existing.push({ name, value: comparable(scope, key) });
      draft[key.id] = terms.limits;
    }
    return {
      name,
      value: comparable(scope, terms),
      async set(chain, author) {
        if (key) return void (await updateKey(db, chain, author, key.id, terms));
        const { id, raw_key } = await createKey(db, chain, author, { name, scope, ...terms });
        created.push({ name, id, raw_key });
      },
    };
  });
  return { ...reconcile('key', existing, wanted), draft, created };
}
