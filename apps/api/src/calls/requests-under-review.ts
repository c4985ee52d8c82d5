import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { actorOf, type UserCaller } from '../identity/caller.js';
import { Ledger } from '../ledger/ledger.js';
import { advance, loadPermit, type Permit } from '../permits/permit.js';
import { Database } from '../platform/database/database.js';
import { ApiError } from '../platform/errors.js';
import { Vault } from '../platform/secrets/vault.js';

export const requestUnderReview = z
  .object({
    permit_id: z.uuid(),
    provider: z.string(),
    model: z.string(),
    protocol: z.string().meta({ examples: ['openai.chat'] }),
    body: z
      .string()
      .describe(
        'The JSON text that would be sent, with caps and redactions applied. Of a form, its text fields.',
      ),
    files: z.array(
      z.object({ field: z.string(), filename: z.string(), media_type: z.string(), size_bytes: z.int() }),
    ),
    final_request_hash: z
      .string()
      .describe('SHA-256 of the bytes that would be sent, as the permit signs it.'),
  })
  .meta({ id: 'RequestUnderReview' });
type RequestUnderReview = z.infer<typeof requestUnderReview>;

export type RequestCopy = Pick<RequestUnderReview, 'protocol' | 'body' | 'files' | 'final_request_hash'>;

const sealingContext = (projectId: string, permitId: string) =>
  `request_under_review:${projectId}:${permitId}`;

const noCopy = () =>
  new ApiError(
    404,
    'not_found',
    'Keel keeps a request only while its permit awaits review, and only if Keel makes the call.',
  );

/** Encrypted copies of challenged calls, so that an approver sees what an approval lets through. */
@Injectable()
export class RequestsUnderReview {
  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly vault: Vault,
  ) {}

  async keep({ project_id, id: permit_id, provider, model }: Permit, request: RequestCopy): Promise<void> {
    const copy: RequestUnderReview = { permit_id, provider, model, ...request };
    const sealed_request = this.vault.seal(JSON.stringify(copy), sealingContext(project_id, permit_id));
    await this.database.tenant(project_id, (db) =>
      db.requestUnderReview.create({
        data: { project_id, permit_id, sealed_request },
        select: { permit_id: true },
      }),
    );
  }

  /** It shows a prompt to a person, so each reading goes on the chain. */
  async read(caller: UserCaller, permit_id: string): Promise<RequestUnderReview> {
    const project_id = caller.projectId;
    const stored = await this.database.tenant(project_id, (db) =>
      db.requestUnderReview.findUnique({ where: { project_id_permit_id: { project_id, permit_id } } }),
    );
    if (!stored) throw noCopy();
    await this.ledger.submit(project_id, async (tx) => {
      const permit = await loadPermit(tx, permit_id);
      if (permit.state.status !== 'awaiting_attestation') throw noCopy();
      advance(tx, permit, { type: 'permit.request_viewed', payload: { ...actorOf(caller) } });
    });
    const text = this.vault.open(stored.sealed_request, sealingContext(project_id, permit_id)).toString();
    return JSON.parse(text) as RequestUnderReview;
  }
}
