import { setMaxListeners } from 'node:events';
import { join } from 'node:path';
import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Outbound } from '../../platform/outbound/outbound.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import { anchorClient } from './anchor-request.js';
import { BucketStore } from './bucket-store.js';
import { FolderStore } from './folder-store.js';
import type { CheckpointStore } from './stores.js';
import { TimestampAuthority } from './timestamp-authority.js';

/** What the settings name outside the database: the stores of checkpoints, and a timestamp authority. */
@Injectable()
export class Anchors implements OnModuleDestroy {
  readonly stores: CheckpointStore[] = [];
  readonly authority: TimestampAuthority | undefined;
  private readonly stopping = new AbortController();

  constructor(@Inject(SETTINGS) settings: Settings, outbound: Outbound) {
    setMaxListeners(0, this.stopping.signal);
    const send = anchorClient(outbound, this.stopping.signal);
    const embedded = settings.DATABASE_URL ? undefined : join(settings.KEEL_DATA_DIR, 'checkpoints');
    const folder = settings.KEEL_CHECKPOINT_DIR ?? embedded;
    if (folder) this.stores.push(new FolderStore(folder));
    const {
      KEEL_CHECKPOINT_S3_URL: url,
      KEEL_CHECKPOINT_S3_REGION: region,
      KEEL_CHECKPOINT_S3_ACCESS_KEY_ID: accessKeyId,
      KEEL_CHECKPOINT_S3_SECRET_ACCESS_KEY: secretAccessKey,
    } = settings;
    if (url && accessKeyId && secretAccessKey)
      this.stores.push(new BucketStore({ url, region, accessKeyId, secretAccessKey }, send));
    this.authority = settings.KEEL_TSA_URL ? new TimestampAuthority(settings.KEEL_TSA_URL, send) : undefined;
  }

  get anyConfigured(): boolean {
    return this.stores.length > 0 || this.authority !== undefined;
  }

  onModuleDestroy(): void {
    this.stopping.abort();
  }
}
