import { hash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import type { IdempotentCall } from '../platform/database/generated/client.js';
import { ApiError } from '../platform/errors.js';
import { log } from '../platform/log.js';
import { Vault } from '../platform/secrets/vault.js';
import { SETTINGS, type Settings } from '../platform/settings.js';
import { Stop } from '../platform/stop.js';
import { Admission } from './admission.js';
import type { Call } from './call.js';
import { IdempotencyClaims, type Claim, type Terms } from './idempotency-claims.js';
import { MAX_RECORDED_BYTES, RecordingSink } from './recording-sink.js';
import type { Reply, ReplySink } from './reply.js';
import { openSealedReply, sealReply } from './sealed-reply.js';

/** A claim whose owner has died is free again after this long. A live owner keeps renewing it. */
const LEASE_MS = 30_000;
const FIRST_PAUSE_MS = 20;
const LONGEST_PAUSE_MS = 500;

const after = (milliseconds: number) => new Date(Date.now() + milliseconds);
const sealingContext = ({ project_id, id }: Claim) => `idempotent_call:${project_id}:${id}`;

/** Clients repeat a 408, a 429 or a 5xx under the same key, and a challenged call once it is approved. */
const isFinal = ({ status, headers }: Omit<Reply, 'body'>) =>
  status < 500 && status !== 408 && status !== 429 && headers['x-keel-decision'] !== 'challenge';

const idempotencyConflict = (message: string) => new ApiError(409, 'idempotency_conflict', message);

/** Makes a call once for each key, on any number of replicas, and gives every repeat the same bytes. */
@Injectable()
export class Idempotency {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly claims: IdempotencyClaims,
    private readonly vault: Vault,
    private readonly admission: Admission,
  ) {}

  /** @param route keys are kept apart by project and by this */
  async once(
    call: Call,
    route: string,
    key: string,
    sink: ReplySink,
    run: (sink: ReplySink) => Promise<void>,
  ): Promise<void> {
    const id = hash('sha256', JSON.stringify([route, key]));
    const claim = {
      project_id: call.origin.key.project_id,
      id,
      fingerprint: call.origin.fingerprint,
      request_id: call.origin.requestId,
    };
    for (let pause = FIRST_PAUSE_MS; !sink.gone.stopped; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
      if (await this.claims.write(claim, { expires_at: after(LEASE_MS) }))
        return this.runClaimed(claim, call, sink, run);
      const holder = await this.claims.holder(claim);
      // A key that was let go since the write is free at the next try.
      if (
        holder &&
        holder.expires_at > new Date() &&
        (holder.sealed_reply || holder.fingerprint !== call.origin.fingerprint)
      )
        return sink.send(await this.replay(call, holder));
      await sleep(pause);
    }
  }

  private async replay(call: Call, holder: IdempotentCall): Promise<Reply> {
    await this.admission.assertKeyInForce(call.origin);
    if (!holder.sealed_reply || holder.fingerprint !== call.origin.fingerprint)
      throw idempotencyConflict('This Idempotency-Key was used for another request, or by another subject.');
    if (holder.sealed_reply.length === 0)
      throw idempotencyConflict(
        `This call was made, but a reply over ${MAX_RECORDED_BYTES} bytes is not kept.`,
      );
    const reply = openSealedReply(this.vault, holder.sealed_reply, sealingContext(holder));

    return { ...reply, headers: { ...reply.headers, 'x-keel-idempotent-replay': 'true' } };
  }

  private async runClaimed(
    claim: Claim,
    call: Call,
    sink: ReplySink,
    run: (sink: ReplySink) => Promise<void>,
  ) {
    // A caller that gives up on a whole reply will ask again, so the call goes on. One that leaves a stream means stop.
    const recorder = new RecordingSink(sink, call.streams ? sink.gone : new Stop());
    const renewal = setInterval(() => void this.update(claim, { expires_at: after(LEASE_MS) }), LEASE_MS / 3);
    try {
      await run(recorder);
    } finally {
      clearInterval(renewal);
      await this.update(claim, this.keep(claim, recorder));
    }
    recorder.finish();
  }

  /** The reply to store, or else a claim that has run out. */
  private keep(claim: Claim, { whole, recording }: RecordingSink): Terms {
    if (!whole || !isFinal(whole)) return { expires_at: new Date(0) };
    const { body } = recording;
    return {
      sealed_reply: body
        ? sealReply(this.vault, { ...whole, body }, sealingContext(claim))
        : new Uint8Array(),
      expires_at: after(this.settings.KEEL_IDEMPOTENCY_TTL_SECONDS * 1000),
    };
  }

  /** Never throws: the caller is owed its reply even if a repeat cannot have it. */
  private async update(claim: Claim, terms: Terms): Promise<void> {
    await this.claims
      .write(claim, terms)
      .catch((err: unknown) =>
        log.warn({ err, request_id: claim.request_id }, 'could not store an idempotent call'),
      );
  }
}
