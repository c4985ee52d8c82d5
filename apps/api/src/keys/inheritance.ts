// No key makes more than it is.
import { canonicalJson } from '#evidence';
import type { Attributes } from '#policy';
import { boundContext, boundSubject, limitsOf, type Key } from '../identity/key.js';
import { forbidden } from '../platform/errors.js';
import type { NewKey } from './api-keys.schemas.js';

type Terms = Pick<NewKey, 'subject' | 'context'>;

/** A new key's subject and context: its maker's, and whatever it adds to them. */
export function inherited(maker: Key, { subject, context }: Terms) {
  const bound = boundSubject(maker);
  if (bound && subject && (subject.type !== bound.type || subject.id !== bound.id))
    throw forbidden(`This key acts only as ${bound.type}:${bound.id}, and so must any key that it makes.`);
  const fixed: Attributes = { ...maker.derived?.context, ...boundContext(maker) };
  for (const [name, value] of Object.entries(context ?? {})) {
    if (Object.hasOwn(fixed, name) && canonicalJson([value]) !== canonicalJson([fixed[name]]))
      throw forbidden(`This key's context sets "${name}", and a key that it makes cannot change that.`);
  }
  return { subject: bound ?? subject, context: { ...context, ...fixed } };
}

const isRestricted = (key: Key) =>
  Boolean(boundSubject(key) ?? key.expires_at ?? limitsOf(key)) || Object.keys(boundContext(key)).length > 0;

/** What an admin key's request for a new key comes to. */
export function madeBy(maker: Key, wanted: NewKey): NewKey {
  if (limitsOf(maker))
    throw forbidden(
      'A key with limits cannot make keys, since each would have a budget of its own. Use a user token.',
    );
  if (wanted.scope === 'approval' && isRestricted(maker))
    throw forbidden(
      'A key with a subject, a context or an expiry cannot make an approval key. Use a user token.',
    );
  const { expires_at: latest } = maker;
  if (latest && wanted.expires_at && wanted.expires_at > latest)
    throw forbidden(
      `This key expires at ${latest.toISOString()}, and a key that it makes cannot outlast it.`,
    );
  return { ...wanted, ...inherited(maker, wanted), expires_at: wanted.expires_at ?? latest };
}

/** An edit could lift the editor's own restrictions, or those that it passed on. */
export function assertMayEdit(editor: Key): void {
  if (isRestricted(editor))
    throw forbidden(
      'A key with limits, a subject, a context or an expiry cannot change keys. Use a user token.',
    );
}
