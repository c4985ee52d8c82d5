import { hash } from 'node:crypto';
import { awsSigner, type AwsSigner } from '../../platform/aws-signer.js';
import type { AnchorClient } from './anchor-request.js';
import { isCheckpointFile, type CheckpointStore } from './stores.js';

export interface Bucket {
  /** The bucket's root: `https://bucket.host` or `https://host/bucket`. */
  url: string;
  region: string;
  accessKeyId: string;
  secretAccessKey: string;
}

/** An S3-compatible bucket. */
export class BucketStore implements CheckpointStore {
  readonly name = 'bucket';
  private readonly root: URL;
  private readonly sign: AwsSigner;

  constructor(
    { url, region, ...credentials }: Bucket,
    private readonly send: AnchorClient,
  ) {
    this.root = new URL(url.replace(/\/*$/, '/'));
    this.sign = awsSigner('s3', region, credentials);
  }

  async write(projectId: string, fileName: string, text: string): Promise<void> {
    // A bucket with Object Lock refuses an upload that has no checksum.
    const headers = { 'content-type': 'application/json', 'content-md5': hash('md5', text, 'base64') };
    await this.request('PUT', new URL(`${projectId}/${fileName}`, this.root), headers, text);
  }

  read(projectId: string, fileName: string): Promise<string> {
    return this.request('GET', new URL(`${projectId}/${fileName}`, this.root));
  }

  async *list(projectId: string, after: string): AsyncGenerator<string[]> {
    const prefix = `${projectId}/`;
    for (let last = prefix + after; ;) {
      const url = new URL(this.root);
      url.search = new URLSearchParams({ 'list-type': '2', prefix, 'start-after': last }).toString();
      const listing = await this.request('GET', url);
      if (!listing.includes('<ListBucketResult'))
        throw new Error('KEEL_CHECKPOINT_S3_URL must name the root of a bucket');
      // Our own keys need no XML escaping, and no others matter.
      const keys = [...listing.matchAll(/<Key>([\w./-]+)<\/Key>/g)].map(([, key = '']) => key);
      yield keys.map((key) => key.slice(prefix.length)).filter(isCheckpointFile);
      if (!listing.includes('<IsTruncated>true')) return;
      const next = keys.at(-1) ?? last;
      if (next <= last) throw new Error(`the bucket's listing does not go on after ${last}`);
      last = next;
    }
  }

  private async request(method: 'GET' | 'PUT', url: URL, headers = {}, body?: string): Promise<string> {
    const signed = await this.sign(method, url, headers, body);
    return (await this.send(url, { method, headers: signed, body })).toString();
  }
}
