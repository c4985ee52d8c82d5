import { hash, randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { ClientCapabilities } from '@modelcontextprotocol/server';
import { isJsonObject } from '#evidence';
import { rootOf, type CallKey } from '../../../identity/key.js';
import { Background } from '../../../platform/background.js';
import { Database } from '../../../platform/database/database.js';
import { Vault } from '../../../platform/secrets/vault.js';
import type { Visit } from '../visit.js';
import { CODES, RpcRefusal } from '../wire/rpc-errors.js';
import { SignedTokens } from './signed-tokens.js';

const LIFETIME_MS = 7 * 86_400_000;
const SWEEP_PAUSE_MS = 3_600_000;
/** Sessions cost nothing to make, so the bound is on their key. The oldest settings make way. */
const MAX_SETTINGS_PER_KEY = 10_000;

/** What a server's questions depend on. The rest is left out, so that an id stays short. */
const ASKABLE = { elicitation: ['form', 'url'], sampling: ['tools', 'context'], roots: [] };

/** What a legacy client said in its handshake. */
export interface Session {
  id: string;
  capabilities: ClientCapabilities;
}

type Setting = 'log_level' | 'subscription';

function askable(declared: Record<string, unknown>): ClientCapabilities {
  const kept: Record<string, object> = {};
  for (const [name, parts] of Object.entries(ASKABLE)) {
    const given = declared[name];
    if (isJsonObject(given))
      kept[name] = Object.fromEntries(parts.flatMap((part) => (given[part] ? [[part, {}]] : [])));
  }
  return kept;
}

const bindingOf = ({ holder, endpoint }: Visit) => JSON.stringify([holder, endpoint.kind, endpoint.slug]);

/** A session is its signed id, which any replica can read. Only one that sets a log level or subscribes has rows. */
@Injectable()
export class Sessions {
  private readonly ids: SignedTokens<Session>;

  constructor(
    private readonly database: Database,
    private readonly vault: Vault,
    background: Background,
  ) {
    this.ids = new SignedTokens(vault.derive('mcp session ids'), LIFETIME_MS);
    background.every('delete the settings of ended MCP sessions', SWEEP_PAUSE_MS, async () => {
      await database.system.mcpSessionSetting.deleteMany({ where: { expires_at: { lte: new Date() } } });
    });
  }

  /** Gives the `Mcp-Session-Id`. */
  begin(visit: Visit, declared: unknown): string {
    const capabilities = isJsonObject(declared) ? askable(declared) : {};
    return this.ids.write({ id: randomUUID(), capabilities }, bindingOf(visit));
  }

  /** The session that a request names, if it names one. The 404 has a client begin another. */
  of(visit: Visit): Session | undefined {
    const header = visit.origin.headers['mcp-session-id'];
    if (header === undefined) return undefined;
    const session = this.ids.read(String(header), bindingOf(visit));
    if (session) return session;
    const message = 'Session not found. Send initialize to begin another.';
    throw new RpcRefusal(404, { code: CODES.unknownSession, message });
  }

  async read({ project_id }: CallKey, session: Session, setting: Setting): Promise<string[]> {
    const where = { project_id, session_id: session.id, setting };
    const rows = await this.database.tenant(project_id, (db) => db.mcpSessionSetting.findMany({ where }));
    return rows.map(({ sealed_value }) =>
      this.vault.open(sealed_value, `${project_id}/${session.id}`).toString(),
    );
  }

  /** @param name tells apart the values of a setting that has several. With no `value`, it is removed. */
  async write(key: CallKey, session: Session, setting: Setting, name: string, value?: string): Promise<void> {
    const [project_id, key_id] = [key.project_id, rootOf(key)];
    const place = {
      project_id,
      session_id: session.id,
      setting,
      name: hash('sha256', `${session.id}/${name}`),
    };
    await this.database.tenant(project_id, async (db) => {
      if (value === undefined) return db.mcpSessionSetting.deleteMany({ where: place });
      const sealed_value = this.vault.seal(value, `${project_id}/${session.id}`);
      await db.mcpSessionSetting.upsert({
        where: { project_id_session_id_setting_name: place },
        create: { ...place, key_id, sealed_value, expires_at: new Date(Date.now() + LIFETIME_MS) },
        update: { sealed_value },
      });
      return db.$executeRaw`
        DELETE FROM mcp_session_settings WHERE project_id = ${project_id}::uuid AND key_id = ${key_id}::uuid
          AND expires_at <= (SELECT expires_at FROM mcp_session_settings
            WHERE project_id = ${project_id}::uuid AND key_id = ${key_id}::uuid
            ORDER BY expires_at DESC OFFSET ${MAX_SETTINGS_PER_KEY} LIMIT 1)`;
    });
  }
}
