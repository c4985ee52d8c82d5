import { INTERNAL_ERROR, SdkHttpError, type JSONRPCErrorResponse } from '@modelcontextprotocol/client';
import { z } from 'zod';
import { describeError, errorCode } from '../../../platform/errors.js';

type RpcError = JSONRPCErrorResponse['error'];

/** A request's stream ended before its response. */
export class CutShort extends Error {}

const BROKEN_CONNECTION = /^(UND_ERR_(SOCKET|HEADERS_TIMEOUT|BODY_TIMEOUT)|ECONNRESET|EPIPE)$/;

/** A JSON-RPC error, or one of Keel's own, whose code is a word. */
const errorBody = z.object({
  error: z.object({ code: z.unknown(), message: z.string(), data: z.unknown().optional() }),
});

export const statusOf = (error: unknown) => (error instanceof SdkHttpError ? error.status : undefined);

/** The system's word for why `fetch` failed. */
export function connectionProblem(error: unknown): string | undefined {
  if (!(error instanceof TypeError && error.cause)) return undefined;
  return errorCode(error.cause) ?? describeError(error.cause);
}

function errorIn({ data }: SdkHttpError) {
  try {
    return errorBody.parse(JSON.parse(String(data.text))).error;
  } catch {
    return undefined;
  }
}

export const ownError = (message: string): RpcError => ({ code: INTERNAL_ERROR, message });

function refusal(error: SdkHttpError, url: string): RpcError {
  const said = errorIn(error);
  if (error.status === 401)
    return ownError(`Keel refused the key in KEEL_API_KEY. ${said?.message ?? ''}`.trim());
  if (typeof said?.code === 'number') return { ...said, code: said.code };
  const advice =
    error.status < 500 && error.status !== 404 ? '' : ' Check KEEL_BASE_URL, and that Keel is running.';
  const reason = said?.message ? ` ${said.message.replace(/\.?$/, '.')}` : '';
  return ownError(`${url} answered ${error.status}.${reason}${advice}`);
}

/** What the client is told of a request that got no response from Keel. */
export function asRpcError(error: unknown, url: string): RpcError {
  if (error instanceof SdkHttpError) return refusal(error, url);
  const problem = connectionProblem(error);
  if (error instanceof CutShort || BROKEN_CONNECTION.test(problem ?? ''))
    return ownError(
      'The connection to Keel ended before it answered. The call may have run, and was not repeated.',
    );
  return ownError(
    problem
      ? `Cannot reach Keel at ${url} (${problem}). Start it with \`keel serve\`, or correct KEEL_BASE_URL.`
      : `${url} did not answer as Keel does. Check KEEL_BASE_URL.`,
  );
}
