import { Sha256 } from '@smithy/core/checksum';
import { SignatureV4 } from '@smithy/signature-v4';
import type { Addressed } from '../provider.js';

export interface AwsCredentials {
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string | undefined;
}

/** Signs with the credentials given and no others: nothing is ever looked up on the server or its network. */
export function bedrockSigner(region: string, credentials: AwsCredentials) {
  const signer = new SignatureV4({ service: 'bedrock', region, credentials, sha256: Sha256 });
  return async ({ url, headers }: Addressed, body?: Buffer): Promise<Addressed> => {
    const signed = await signer.sign({
      method: body ? 'POST' : 'GET',
      protocol: url.protocol,
      hostname: url.hostname,
      path: url.pathname,
      query: Object.fromEntries(url.searchParams),
      headers: { ...headers, host: url.host },
      body,
    });
    return { url, headers: signed.headers };
  };
}
