import { checkReceipts, formatTime } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import type { AnchorClient } from './anchor-request.js';
import type { TimestampReceipt } from './checkpoint.js';

const SHA256_OID = '2.16.840.1.101.3.4.2.1';

/** An RFC 3161 timestamp authority. */
export class TimestampAuthority {
  private readonly url: URL;

  constructor(
    url: string,
    private readonly send: AnchorClient,
  ) {
    this.url = new URL(url);
  }

  /** Has `sha256:<hex>` stamped, and checks the token before it is kept. */
  async stamp(prefixedHash: string): Promise<TimestampReceipt> {
    // Loaded on first use, since most installations have no authority.
    const [asn1, pki] = await Promise.all([import('asn1js'), import('pkijs')]);
    const digest = prefixedHash.slice('sha256:'.length);
    const query = new pki.TimeStampReq({
      version: 1,
      messageImprint: new pki.MessageImprint({
        hashAlgorithm: new pki.AlgorithmIdentifier({
          algorithmId: SHA256_OID,
          algorithmParams: new asn1.Null(),
        }),
        hashedMessage: new asn1.OctetString({ valueHex: Buffer.from(digest, 'hex') }),
      }),
      // No nonce: a replayed token could only show that the same head existed even earlier.
      certReq: true,
    });
    const requested_at = formatTime(new Date());
    const reply = await this.send(this.url, {
      method: 'POST',
      headers: { 'content-type': 'application/timestamp-query', ...this.authorization },
      body: new Uint8Array(query.toSchema().toBER()),
    });

    const { result } = asn1.fromBER(reply);
    // The token's own bytes: encoding it again could change what the authority signed.
    const token =
      result instanceof asn1.Sequence ? result.valueBlock.value[1]?.valueBeforeDecodeView : undefined;
    if (!token) throw new Error(`${this.url.host} granted no timestamp`);
    const receipt = {
      provider: this.url.hostname,
      url: this.url.origin + this.url.pathname,
      requested_at,
      receipt_b64: Buffer.from(token).toString('base64'),
      receipt_hash: `sha256:${nodePrimitives.sha256(token)}`,
    };
    await checkReceipts([receipt], prefixedHash, 'CHECKPOINT', {});
    return receipt;
  }

  private get authorization(): Record<string, string> {
    const { username, password } = this.url;
    const credentials = `${decodeURIComponent(username)}:${decodeURIComponent(password)}`;
    return username ? { authorization: `Basic ${Buffer.from(credentials).toString('base64')}` } : {};
  }
}
