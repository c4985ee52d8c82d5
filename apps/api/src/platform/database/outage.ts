import { errorCode } from '../errors.js';

// Socket errors; SQLSTATE classes for connections, resources and shutdowns; Prisma's connection codes.
const OUTAGE_CODE = /^(E[A-Z]{3,}|EAI_AGAIN|08...|53...|57...|25P03|P100[128]|P1017|P2024|P2028|P2037)$/;
// `pg` gives these no code, and Prisma passes the others on in its own words.
const OUTAGE_MESSAGE =
  /connection (terminated|error|timeout)|closed the connection|not queryable|socket timeout|operation has timed out|read timeout|timeout exceeded|terminating connection|database system is|reach database/i;

/** Whether an error says that the database cannot be reached, as opposed to a fault in a query. */
export function isOutage(error: unknown): boolean {
  return (
    error instanceof Error && (OUTAGE_CODE.test(errorCode(error) ?? '') || OUTAGE_MESSAGE.test(error.message))
  );
}
