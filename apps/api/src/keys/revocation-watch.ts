import { Injectable } from '@nestjs/common';
import { idsIn, lineOf, type CallKey } from '../identity/key.js';
import { Background } from '../platform/background.js';
import { Database } from '../platform/database/database.js';

const POLL_PAUSE_MS = 1000;

/** Tells open calls that their key has been revoked, on whichever replica. One query serves all, and none is made without them. */
@Injectable()
export class RevocationWatch {
  private readonly open = new Set<{ key: CallKey; end: () => void }>();

  constructor(
    private readonly database: Database,
    background: Background,
  ) {
    background.every('watch for revoked keys', POLL_PAUSE_MS, () => this.check());
  }

  /** Calls `end` if the key, or one that it was derived from, is revoked. Gives the function that withdraws it. */
  whenRevoked(key: CallKey, end: () => void): () => void {
    const call = { key, end };
    this.open.add(call);
    return () => void this.open.delete(call);
  }

  private async check(): Promise<void> {
    const projects = new Map<string, string>();
    for (const { key } of this.open) for (const id of idsIn(lineOf(key))) projects.set(id, key.project_id);
    if (projects.size === 0) return;
    const found = await this.database.system.$queryRaw<{ id: string }[]>`
      SELECT id FROM unnest(${[...projects.values()]}::uuid[], ${[...projects.keys()]}::uuid[]) AS open (project_id, id)
      LEFT JOIN api_keys own USING (project_id, id) LEFT JOIN derived_keys derived USING (project_id, id)
      WHERE own.revoked_at IS NOT NULL OR derived.revoked_at IS NOT NULL`;
    if (found.length === 0) return;
    const revoked = new Set(found.map(({ id }) => id));
    for (const { key, end } of this.open) if (idsIn(lineOf(key)).some((id) => revoked.has(id))) end();
  }
}
