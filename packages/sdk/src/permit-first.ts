import {
  denial,
  type Permit,
  type PermitRequest,
  type Permits,
  type UsageReport,
  type WaitOptions,
} from './clients/permits.js';
import { KeelError } from './errors.js';
import { usageReportOf } from './provider-usage.js';

/** What a call may do. */
export interface Grant {
  permit: Permit;
  /** The smaller of the policy's cap and the one that you asked for. Pass it to the provider. */
  maxOutputTokens: number | undefined;
}

export interface WithPermitOptions<Result> {
  /** Words the usage report. By default it is read from a reply of OpenAI, Anthropic, Google or xAI. */
  usage?: (result: Result) => UsageReport;
  /** Wait for a challenge to be approved. Otherwise a challenge is thrown as `permit_denied`. */
  waitForApproval?: boolean | Omit<WaitOptions, 'signal'>;
  /** Stops the asking and the waiting. A call that was made is always reported. */
  signal?: AbortSignal;
}

export interface Permitted<Result> {
  result: Result;
  permit: Permit;
  usage: Awaited<ReturnType<Permits['reportUsage']>>;
}

/** The call was made and paid for, but Keel does not know its cost. Report it with `permits.reportUsage`. */
export class UsageNotReportedError<Result = unknown> extends KeelError {
  override readonly name = 'UsageNotReportedError';
  /** What the call returned. */
  declare readonly result: Result;

  constructor(permitId: string, result: Result, cause: unknown) {
    const why = cause instanceof Error ? cause.message : String(cause);
    super(
      cause instanceof KeelError ? cause.status : 0,
      'usage_not_reported',
      `The call succeeded, but its usage was not reported: ${why}`,
      { permitId, cause },
    );
    // Not enumerable, so that logging the error does not log the model's words.
    Object.defineProperty(this, 'result', { value: result });
  }
}

async function granted(
  permits: Permits,
  request: PermitRequest,
  { waitForApproval, signal }: WithPermitOptions<never>,
): Promise<Grant> {
  const first = await permits.create(request, { signal });
  const waiting = typeof waitForApproval === 'object' ? waitForApproval : {};
  const permit =
    first.decision === 'challenge' && waitForApproval
      ? await permits.waitForApproval(first.id, { ...waiting, signal })
      : first;
  if (permit.decision !== 'allow') throw denial(permit);
  // A repeated idempotency key replays the old permit, which holds nothing once it has ended.
  if (permit.status !== 'evaluated' && permit.status !== 'attested')
    throw denial({ ...permit, message: `The permit of this idempotency_key is already ${permit.status}.` });
  const caps = [
    first.constraints?.max_output_tokens,
    request.resource.attributes.max_output_tokens_requested,
  ].filter((cap) => cap != null);
  return { permit, maxOutputTokens: caps.length > 0 ? Math.min(...caps) : undefined };
}

export async function withPermit<Result>(
  permits: Permits,
  request: PermitRequest,
  call: (grant: Grant) => Result | PromiseLike<Result>,
  options: WithPermitOptions<Result> = {},
): Promise<Permitted<Result>> {
  const grant = await granted(permits, request, options);
  const { permit } = grant;
  let result: Result;
  try {
    result = await call(grant);
  } catch (error) {
    // The call's error is the one that matters. A hold that cannot be released now ends when the permit expires.
    await permits.revoke(permit.id, { reason_code: 'caller.call_failed' }).catch(() => {});
    throw error;
  }
  try {
    return {
      result,
      permit,
      usage: await permits.reportUsage(permit.id, (options.usage ?? usageReportOf)(result)),
    };
  } catch (error) {
    throw new UsageNotReportedError(permit.id, result, error);
  }
}
