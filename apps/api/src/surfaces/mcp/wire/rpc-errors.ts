import type { RequestId } from '@modelcontextprotocol/server';
import { ApiError } from '../../../platform/errors.js';
import type { ErrorBody } from '../../../platform/http/error.filter.js';
import { MAX_ARGUMENT_BYTES } from '../../../tools/limits.js';
import type { RpcError } from '../../../tools/upstreams/upstream.js';

export const CODES = {
  parse: -32_700,
  invalidRequest: -32_600,
  unknownMethod: -32_601,
  invalidParams: -32_602,
  internal: -32_603,
  refused: -32_000,
  unknownSession: -32_001,
  headerMismatch: -32_020,
  missingCapability: -32_021,
  unsupportedVersion: -32_022,
} as const;

declare module 'fastify' {
  interface FastifyRequest {
    /** Of the JSON-RPC request in the body, once that has been read. */
    rpcId?: RequestId;
  }
}

/** A refusal for which the protocol has a code of its own. */
export class RpcRefusal extends ApiError {
  constructor(
    status: number,
    readonly rpc: RpcError,
  ) {
    super(status, 'invalid_request', rpc.message);
  }
}

export const badMessage = (code: number, message: string, data?: unknown) =>
  new RpcRefusal(400, { code, message, data });

const TOO_LARGE = `Keel refused this request, and it did not run. A call's arguments may come to ${MAX_ARGUMENT_BYTES / 2 ** 20} MiB as JSON, and this is larger. Send less at a time.`;

export function rpcErrorOf(error: ApiError): RpcError {
  if (error instanceof RpcRefusal) return error.rpc;
  const { status, code, message } = error;
  const rpcCode = status === 400 ? CODES.invalidParams : status === 500 ? CODES.internal : CODES.refused;
  return { code: rpcCode, message: status === 413 ? TOO_LARGE : message, data: { reason_code: code } };
}

/** A client recovers only from an error that it can read, so every failure of these routes is JSON-RPC. */
export const rpcErrorBody: ErrorBody = (error, { rpcId = null }) => ({
  jsonrpc: '2.0',
  id: rpcId,
  error: rpcErrorOf(error),
});

/** Throws bad `params` as an answer with the status 200, since a legacy client takes a 400 for a fault of the transport. */
export function inBand(error: unknown): never {
  const isBadParams = error instanceof ApiError && !(error instanceof RpcRefusal) && error.status === 400;
  throw isBadParams ? new RpcRefusal(200, rpcErrorOf(error)) : error;
}
