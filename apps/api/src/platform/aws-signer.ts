import { Sha256 } from '@smithy/core/checksum';
import { SignatureV4 } from '@smithy/signature-v4';

export interface AwsCredentials {
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string | undefined;
}

type Headers = Record<string, string>;

/** Gives a request's headers with its signature added. */
export type AwsSigner = (
  method: string,
  url: URL,
  headers: Headers,
  body?: Buffer | string,
) => Promise<Headers>;

/** Signs with the credentials given and no others: nothing is ever looked up on the server or its network. */
export function awsSigner(service: 'bedrock' | 's3', region: string, credentials: AwsCredentials): AwsSigner {
  // Every service but S3 signs a path that is escaped a second time.
  const signer = new SignatureV4({
    service,
    region,
    credentials,
    sha256: Sha256,
    uriEscapePath: service !== 's3',
  });
  return async (method, url, headers, body) => {
    const signed = await signer.sign({
      method,
      protocol: url.protocol,
      hostname: url.hostname,
      path: url.pathname,
      query: Object.fromEntries(url.searchParams),
      headers: { ...headers, host: url.host },
      body,
    });
    return signed.headers;
  };
}
