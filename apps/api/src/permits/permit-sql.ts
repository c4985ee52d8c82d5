import { Prisma } from '../platform/database/generated/client.js';

/** Callers choose these texts, so the hash must be one that they cannot make collide. */
export const digestOf = (texts: Prisma.Sql) =>
  Prisma.sql`encode(substr(sha256(convert_to(ARRAY[${texts}]::text[]::text, 'UTF8')), 1, 16), 'hex')::uuid`;

/** A member of a permit's signed input as text, or null. Only a permit that has the member's name is parsed. */
export function signedText(...path: [string, ...string[]]): Prisma.Sql {
  return Prisma.sql`CASE WHEN strpos(signed::text, ${`"${path.at(-1)}":`}) > 0 THEN
    signed::json #>> ${['resource_attributes_json', ...path]}::text[] END`;
}
