import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { inject } from 'vitest';

/** Runs `work` on a superuser's connection. */
export async function connected(work, url = inject('keel').env.DATABASE_URL) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}

/** The rows of one query as the superuser. */
export const sql = (text, values = [], url = undefined) =>
  connected(async (client) => (await client.query(text, values)).rows, url);

/** The settings of an installation of its own, in an empty database on the shared Postgres. */
export async function newInstallation() {
  const name = `keel_${randomBytes(6).toString('hex')}`;
  await sql(`CREATE DATABASE ${name}`);
  const { env } = inject('keel');
  return { ...env, DATABASE_URL: env.DATABASE_URL.replace(/\/postgres$/, `/${name}`) };
}
