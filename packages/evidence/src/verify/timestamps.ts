import { base64 } from '@scure/base';
import { claim, type Claim } from './claims.js';
import { objectOrEmpty } from './values.js';
import { VerificationFailure, show } from './failure.js';
import { asPlainUtf8 } from './json/document.js';
import type { TimestampSummary } from './result.js';

const MAX_RECEIPTS = 100;

export interface TimestampOptions {
  /** Compare imprints only, as Keel's public verifier does. */
  compat?: boolean;
  /** The PEM certificates of the timestamp authorities to trust. */
  tsaCaBundle?: Uint8Array | string;
}

/**
 * Checks that each receipt is a signed RFC 3161 token for `hash`.
 *
 * @param hash `sha256:` and the hex of the imprint
 * @param file begins the codes of failures
 */
export async function checkReceipts(
  receipts: unknown[],
  hash: unknown,
  file: 'CHECKPOINT' | 'BUNDLE',
  { compat, tsaCaBundle }: TimestampOptions,
): Promise<TimestampSummary[]> {
  if (receipts.length === 0) return [];
  if (receipts.length > MAX_RECEIPTS) {
    throw new VerificationFailure(
      'LIMIT_EXCEEDED',
      `There are more than ${MAX_RECEIPTS} timestamp receipts.`,
    );
  }
  const { TimestampToken } = await import('./timestamp-token.js');
  const tokens = receipts.map(objectOrEmpty).map(({ receipt_b64: text, url }, index) => {
    const fail = (code: string, why: string) =>
      new VerificationFailure(`${file}_TSA_${code}`, `TSA[${index}]: ${why}.`);
    if (typeof text !== 'string') {
      throw fail(
        file === 'BUNDLE' ? 'RECEIPT_MISSING' : 'IMPRINT_MISMATCH',
        'the receipt has no receipt_b64',
      );
    }
    let token;
    try {
      token = new TimestampToken(base64.decode(text.replace(/\s/g, '')));
    } catch {
      throw fail('IMPRINT_MISMATCH', 'the receipt is not an RFC 3161 token');
    }
    if (`sha256:${token.imprint}` !== hash)
      throw fail('IMPRINT_MISMATCH', `the token stamps ${show(token.imprint)}, not ${show(hash)}`);
    return { token, url: url == null ? null : show(url) };
  });

  const pem =
    compat || tsaCaBundle === undefined ? undefined : new TextDecoder().decode(asPlainUtf8(tsaCaBundle));
  const summaries: TimestampSummary[] = [];
  for (const { token, url } of tokens) {
    const authority = compat ? null : await token.checkSignature();
    if (pem !== undefined) await token.checkAuthority(pem);
    summaries.push({ url, time: token.time.toISOString(), authority, chained: pem !== undefined });
  }
  return summaries;
}

export function timestampClaim(timestamps: TimestampSummary[]): Claim {
  const [first] = timestamps.toSorted((a, b) => a.time.localeCompare(b.time));
  const say = (message: string) => claim('checkpoint.timestamp.v1', first?.chained ?? false, message);
  if (!first) return say('There is no timestamp token, so the time is only what the server says.');
  if (first.authority === null) return say("Only the token's imprint was compared, not its signature.");
  const stamped = `"${first.authority}" stamped it at ${first.time}`;
  return say(
    first.chained
      ? `${stamped}.`
      : `${stamped}, by a certificate that anyone could have made. Give a CA bundle.`,
  );
}
