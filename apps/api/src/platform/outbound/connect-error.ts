import { errorCode } from '../errors.js';
import { NotSent } from './incoming-reply.js';

/** No connection was made, so nothing was sent. The message names a host at most, and is safe to show and to log. */
export class ConnectError extends NotSent {
  override readonly name = 'ConnectError';
}

/** The host is private or plain HTTP, and the operator has not listed it. */
export class HostNotAllowed extends ConnectError {
  constructor(hostname: string) {
    super(`${hostname} is private or plain HTTP; list it in KEEL_ALLOW_PRIVATE_HOSTS to reach it`);
  }
}

const OR_PROXY = ', and set KEEL_OUTBOUND_PROXY if this network needs a proxy';

/** By the code of a socket's error: what went wrong with a peer, and the fix. The first that matches is used. */
const CAUSES: [code: RegExp, problem: string, mayNeedProxy?: true][] = [
  [/^(ENOTFOUND|ENODATA|EAI_)/, "was not found in DNS; check the name and the server's DNS", true],
  [/^ECONNREFUSED$/, 'refused the connection; check the port, and that it is running'],
  [
    /^(UND_ERR_(CONNECT|HEADERS)_TIMEOUT|ETIMEDOUT)$/,
    'timed out while connecting; check the address and any firewall',
    true,
  ],
  [/^E(HOST|NET)UNREACH$/, 'has no route from this server; check the address and the network', true],
  [
    /^(ECONNRESET|EPIPE|UND_ERR_SOCKET)$/,
    'closed the connection as it was made; check the port and any firewall',
    true,
  ],
  [/^ERR_TLS_CERT_ALTNAME/, 'has a certificate for another name; use a name that the certificate lists'],
  [
    /^CERT_(HAS_EXPIRED|NOT_YET_VALID)$/,
    "has a certificate that has expired or is not yet valid; renew it, or check this server's clock",
  ],
  [
    /CERT|^UNABLE_TO_VERIFY|^INVALID_CA$/,
    'has a certificate that this server does not trust; if a private CA issued it, set KEEL_OUTBOUND_CA_FILE',
  ],
  [
    /^(ERR_SSL_|EPROTO$)/,
    'failed the TLS handshake; check that its port speaks HTTPS, with TLS 1.2 or later',
  ],
];

/**
 * Says why a connection failed. Only the cause's code is repeated, since its message could hold anything.
 *
 * @param peer what was being connected to
 * @param direct no proxy was in the way
 */
export function connectError(peer: string, cause: unknown, direct: boolean): ConnectError {
  if (cause instanceof ConnectError) return cause;
  const code = errorCode(cause) ?? 'unknown error';
  const [, problem = 'could not be connected to', mayNeedProxy] =
    CAUSES.find(([known]) => known.test(code)) ?? [];
  return new ConnectError(`${peer} ${problem}${mayNeedProxy && direct ? OR_PROXY : ''} (${code})`, { cause });
}
