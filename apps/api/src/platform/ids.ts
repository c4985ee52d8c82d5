import { v7 } from 'uuid';

/** A UUID that sorts by time, which keeps inserts at the end of an index. */
export function newId(): string {
  return v7();
}

/** A unique id of lower-case letters and digits, for use behind a prefix such as `req_`. */
export function newCompactId(): string {
  return v7().replaceAll('-', '');
}

export function isUuid(value: unknown): value is string {
  return typeof value === 'string' && /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(value);
}
