import type { Envelope } from '../execute/envelope.schemas.js';
import type { JobContent } from './job-contents.js';
import { hasEnded, type Job } from './job.js';
import type { JobAsset, JobRecord } from './jobs.schemas.js';

export const parseEnvelope = (result: Buffer) => JSON.parse(result.toString()) as Envelope;

function assetsOf({ request_id }: Job, { output, output_assets }: Envelope): JobAsset[] {
  const mime_type = 'application/json';
  const written: Omit<JobAsset, 'asset_id'>[] = (output?.content ?? []).map(({ role, ...block }) =>
    block.type === 'text'
      ? { ...block, mime_type: 'text/plain' }
      : { type: block.type, mime_type, json: block },
  );
  if (output?.embeddings) written.push({ type: 'embeddings', mime_type, json: output.embeddings });
  const assetId = (index: number) => `asset_${request_id}_${output_assets.length + index}`;
  return [...written.map((asset, index) => ({ asset_id: assetId(index), ...asset })), ...output_assets];
}

export function toJobRecord(job: Job, content: JobContent | undefined): JobRecord {
  const envelope = hasEnded(job) && content?.result ? parseEnvelope(content.result) : undefined;
  const { metrics = [], ...usage } = envelope?.usage ?? {};
  return {
    job_id: job.id,
    status: job.status,
    execution_mode: 'async',
    permit_id: job.permit_id,
    request_id: job.request_id,
    provider: job.provider,
    model: job.model,
    operation: job.operation,
    progress: hasEnded(job) ? 1 : 0,
    submitted_at: job.submitted_at.toISOString(),
    started_at: job.started_at?.toISOString() ?? null,
    completed_at: job.completed_at?.toISOString() ?? null,
    callback_url: content?.details.callback_url ?? null,
    callback: job.callback_status && {
      status: job.callback_status,
      attempts: job.callback_attempts,
      error: job.callback_error,
    },
    result_assets: envelope ? assetsOf(job, envelope) : [],
    usage: 'total_tokens' in usage ? usage : null,
    usage_metrics: metrics,
    error: envelope?.error ?? job.error,
    metadata: content?.details.metadata ?? {},
    content_expired: !content,
  };
}
