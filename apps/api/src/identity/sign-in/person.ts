import type { JWTPayload } from 'jose';
import { z } from 'zod';
import { unauthorized } from '../../platform/errors.js';
import { shortText } from '../../platform/http/validation.js';
import { verifiedEmail } from './oidc-issuer.js';

const ENTRY = /^(\*|(\*|[^\s@*]+)@[^\s@*]+|(group|sub):.+)$/;

/** One line of the list of who may sign in. */
export const allowEntry = shortText
  .regex(ENTRY, { error: 'expected an address, *@<domain>, group:<name>, sub:<id>, or * for anyone' })
  .transform((entry) => (/^(group|sub):/.test(entry) ? entry : entry.toLowerCase()))
  .meta({ examples: ['*@example.com'] });

/** Whom a token vouches for. */
export interface Person {
  /** Their verified address, or else the token's `sub`. */
  id: string;
  /** Every line of a list that would let them in. */
  entries: string[];
  /** When the token expires. */
  until: Date;
}

export function personIn(claims: JWTPayload): Person {
  const email = verifiedEmail.safeParse(claims).data?.email;
  const sub = shortText.safeParse(claims.sub).data;
  // An address that is not verified must not become that person's subject by way of `sub`.
  const id = email ?? (sub?.includes('@') ? `sub:${sub}` : sub);
  if (!id) throw unauthorized('An OIDC token needs the claim sub, or email and email_verified: true.');
  const groups = z.array(z.string()).safeParse(claims.groups).data ?? [];
  return {
    id,
    until: new Date((claims.exp ?? 0) * 1000),
    entries: [
      '*',
      ...(email ? [email, `*${email.slice(email.lastIndexOf('@'))}`] : []),
      ...(sub ? [`sub:${sub}`] : []),
      ...groups.map((name) => `group:${name}`),
    ],
  };
}
