import { z } from 'zod';
import { forbidden } from '../platform/errors.js';
import { freeForm, shortText } from '../platform/http/validation.js';
import { boundSubject, rootOf, type Key } from './key.js';

export const subjectSchema = z
  .object({ type: shortText, id: shortText, attributes: freeForm.optional() })
  .meta({ id: 'Subject' });
export type Subject = z.infer<typeof subjectSchema>;

/** Whom a request is by: the subject that its key is bound to, else the one it claims, else the key itself. */
export function subjectOf(key: Key, claimed: Subject | undefined): Subject {
  const bound = boundSubject(key);
  if (bound && claimed && (claimed.type !== bound.type || claimed.id !== bound.id)) {
    throw forbidden(
      `This key acts only as ${bound.type}:${bound.id}. Leave the subject out, or name that one.`,
    );
  }
  return claimed ?? bound ?? { type: 'api_key', id: rootOf(key) };
}
