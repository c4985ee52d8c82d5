import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import { ApiError, errorCode } from '../errors.js';

const REFUSALS = new Map([
  ['ERR_HTTP_REQUEST_TIMEOUT', new ApiError(408, 'request_timeout', 'The request took too long to arrive.')],
  ['HPE_HEADER_OVERFLOW', new ApiError(431, 'request_too_large', 'The headers are larger than 16 KiB.')],
]);
const NOT_HTTP = new ApiError(400, 'invalid_request', 'The request is not valid HTTP/1.1.');

/** Ends a connection whose request cannot reach a route, with an error in the documented shape. */
export function refuseConnection(error: Error, socket: Socket): void {
  const refusal = REFUSALS.get(errorCode(error) ?? '') ?? NOT_HTTP;
  const body = JSON.stringify(refusal);
  const head = [
    `HTTP/1.1 ${refusal.status} ${STATUS_CODES[refusal.status]}`,
    'content-type: application/json',
    `content-length: ${body.length}`,
    'connection: close',
  ];
  if (socket.writable) socket.write(`${head.join('\r\n')}\r\n\r\n${body}`);
  socket.destroy();
}
