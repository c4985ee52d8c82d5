import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Verdict } from '#policy';
import type { Reply } from '../calls/reply.js';
import { Recording, openSealedReply, sealReply } from '../calls/sealed-reply.js';
import { Database } from '../platform/database/database.js';
import { log } from '../platform/log.js';
import { Vault } from '../platform/secrets/vault.js';
import { copied, type UpstreamReply } from './dispatch/upstream-reply.js';
import type { Attempt, ModelCall } from './model-call.js';
import { forwardedValues } from './providers/caller-headers.js';
import type { ModelRef } from './routing/routing.js';

const MAX_CACHED_BYTES = 8 * 1024 * 1024;

/** A provider's reply as it was received, so that it can take the same path again. */
export interface CachedReply extends Reply {
  /** The permit of the call that was really made. */
  permitId: string;
  /** The edits that its request was sent with. */
  edits: Pick<Verdict, 'constraints' | 'redactions'>;
  outputTokens: number;
}

/** Whether a request could have had this reply under a verdict: the same text was sent, and no other cap bites. */
export function answersUnder({ edits, outputTokens }: CachedReply, verdict: Verdict): boolean {
  const [then, now] = [
    edits.constraints?.max_output_tokens ?? Infinity,
    verdict.constraints?.max_output_tokens ?? Infinity,
  ];
  const sameText = JSON.stringify(edits.redactions) === JSON.stringify(verdict.redactions);
  return sameText && (then === now || outputTokens < Math.min(then, now));
}

/** Where an attempt's reply is cached, and for how long. */
export interface CacheSlot {
  project_id: string;
  id: string;
  seconds: number;
}

/** Undefined unless the caller asked for the cache. A request with files is never cached. */
export function cacheSlot(call: ModelCall, target: ModelRef, attempt: Attempt): CacheSlot | undefined {
  if (!call.cacheSeconds || attempt.uploads) return undefined;
  const headers = forwardedValues(call.headers);
  const named = [target.provider, target.model, attempt.protocol.name, attempt.payload.digest, headers];
  return {
    project_id: call.key.project_id,
    id: hash('sha256', JSON.stringify(named)),
    seconds: call.cacheSeconds,
  };
}

/** The same reply, which `copy` gives whole once it has been read, if it is small enough to cache. */
export function recorded(reply: UpstreamReply): UpstreamReply & { copy(): Reply | undefined } {
  const { status, headers } = reply;
  const recording = new Recording(MAX_CACHED_BYTES);
  const copy = (whole = recording.body) => whole && { status, headers, body: whole };
  return { ...copied(reply, recording), copy };
}

const sealingContext = ({ project_id, id }: CacheSlot) => `cached_reply:${project_id}:${id}`;

/** Replies to exactly the same request within one project, encrypted. */
@Injectable()
export class ReplyCache {
  constructor(
    private readonly database: Database,
    private readonly vault: Vault,
  ) {}

  async find(slot: CacheSlot): Promise<CachedReply | undefined> {
    const { project_id, id, seconds } = slot;
    const fresh = {
      created_at: { gt: new Date(Date.now() - seconds * 1000) },
      expires_at: { gt: new Date() },
    };
    const stored = await this.database.tenant(project_id, (db) =>
      db.cachedReply.findFirst({ where: { project_id, id, ...fresh } }),
    );
    return stored
      ? openSealedReply<CachedReply>(this.vault, stored.sealed_reply, sealingContext(slot))
      : undefined;
  }

  /** Never throws: the caller is owed its reply even if the next one cannot have it. */
  async store(slot: CacheSlot, reply: CachedReply): Promise<void> {
    const { project_id, id, seconds } = slot;
    const fields = {
      sealed_reply: sealReply(this.vault, reply, sealingContext(slot)),
      created_at: new Date(),
      expires_at: new Date(Date.now() + seconds * 1000),
    };
    const where = { project_id_id: { project_id, id } };
    await this.database
      .tenant(project_id, (db) =>
        db.cachedReply.upsert({ where, create: { project_id, id, ...fields }, update: fields }),
      )
      .catch((err: unknown) => log.warn({ err, permit_id: reply.permitId }, 'could not cache a reply'));
  }
}
