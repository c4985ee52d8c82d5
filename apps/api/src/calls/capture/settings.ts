import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Actor } from '../../identity/caller.js';
import type { ConfigView, ProjectConfig } from '../../ledger/config.js';
import { Ledger } from '../../ledger/ledger.js';
import { Database, type TenantDb } from '../../platform/database/database.js';
import { captureSetting, type CaptureSetting, type SettingChange } from './capture.schemas.js';

export const DAY_MS = 86_400_000;
const DEFAULT: CaptureSetting = { mode: 'off', sample_percent: 10, retention_days: 7 };

export async function readSetting(db: TenantDb, project_id: string): Promise<CaptureSetting> {
  return captureSetting.parse((await db.captureSetting.findUnique({ where: { project_id } })) ?? DEFAULT);
}

export const settingInForce: ConfigView<CaptureSetting> = readSetting;

/** A capture of this time or earlier has expired, whether or not it has been deleted yet. */
export const expiredBy = ({ retention_days }: CaptureSetting) =>
  new Date(Date.now() - retention_days * DAY_MS);

/** @param lot calls with the same lot are sampled together, on every replica */
export function mayKeep({ mode, sample_percent }: CaptureSetting, lot: string): boolean {
  if (mode !== 'sample') return mode !== 'off';
  return hash('sha256', lot, 'buffer').readUInt32BE() / 2 ** 32 < sample_percent / 100;
}

@Injectable()
export class CaptureSettings {
  private readonly loaded = new WeakMap<ProjectConfig, CaptureSetting>();

  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
  ) {}

  /** Undefined until it has been loaded, which this begins. A call is then copied in case, rather than kept waiting. */
  peek(config: ProjectConfig): CaptureSetting | undefined {
    const setting = this.loaded.get(config);
    if (!setting)
      config.get(settingInForce).then(
        (found) => this.loaded.set(config, found),
        () => {},
      );
    return setting;
  }

  status(project_id: string) {
    return this.database.tenant(project_id, async (db) => {
      const drops = await db.captureDrops.findUnique({ where: { project_id } });
      return {
        ...(await readSetting(db, project_id)),
        dropped_calls: Number(drops?.calls ?? 0),
        last_dropped_at: drops?.last_at.toISOString() ?? null,
      };
    });
  }

  async change(project_id: string, actor: Actor, change: SettingChange) {
    await this.ledger.change(project_id, async (db, chain) => {
      const before = await readSetting(db, project_id);
      const setting = { ...before, ...change };
      if (JSON.stringify(setting) === JSON.stringify(before)) return;
      await db.captureSetting.upsert({
        where: { project_id },
        create: { project_id, ...setting },
        update: setting,
      });
      chain.append({
        type: 'capture.configured',
        resource: { type: 'project', id: project_id },
        payload: { ...setting, ...actor },
      });
    });
    return this.status(project_id);
  }
}
