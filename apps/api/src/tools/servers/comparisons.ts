import { Injectable } from '@nestjs/common';
import { Ledger } from '../../ledger/ledger.js';
import { Database } from '../../platform/database/database.js';
import type { McpServer } from '../../platform/database/generated/client.js';
import { inTurns } from '../../platform/in-turns.js';
import { Vault } from '../../platform/secrets/vault.js';
import { Stop, type StopSignal } from '../../platform/stop.js';
import { Firewalls } from '../../policies/firewalls.js';
import { rulesInForce } from '../../policies/rules-in-force.js';
import { NoAnswer } from '../upstreams/upstream.js';
import { Upstreams, type Description } from '../upstreams/upstreams.js';
import { upstreamOf } from './address.js';
import { UNCHECKED, failureReport, saveCheck, type Report } from './checks.js';
import { quotable } from './definition.js';
import { CHANGE_PAUSE_MS, differencesOf, type Difference } from './differences.js';
import { READ_SECONDS, TURN_MS } from './limits.js';
import { OfferReader, type Offer } from './offer.js';
import { findingsIn, recordDifferences, type ScreenedDifference } from './pinning.js';
import { pinDigests } from './pins.js';
import { capabilitiesOf } from './server-row.js';

const SLOWED = `Its definitions keep changing, so they are updated only every ${CHANGE_PAUSE_MS / 60_000} minutes, or by a refresh.`;

export interface Terms {
  /** A person wants it. */
  asked: boolean;
  stop: StopSignal;
  /** Called once the server is connected, and before anything is listed. */
  connected: () => void;
}

/** `overtaken`: the server's row changed meanwhile, so what was read may be older than what is stored. */
export type Result = 'compared' | 'failed' | 'overtaken';

/** Compares what a server offers with its pins, commits any difference, and notes the server's health. */
@Injectable()
export class Comparisons {
  private readonly comparedHandshakes = new WeakSet<Description>();

  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly vault: Vault,
    private readonly upstreams: Upstreams,
    private readonly firewalls: Firewalls,
  ) {}

  async compare(server: McpServer, terms: Terms): Promise<Result> {
    let offer, report, handshake;
    try {
      ({ offer, report, handshake } = await this.read(server, terms));
    } catch (error) {
      if (terms.stop.stopped) return 'failed';
      if (!(error instanceof NoAnswer)) throw error;
      await this.noteFailure(server, error);
      return 'failed';
    }
    const pins = await this.database.tenant(server.project_id, (db) => pinDigests(db, server));
    const { differences, serverDiffers, slowed } = differencesOf(server, pins, offer, terms.asked);
    if ((serverDiffers || differences.length > 0) && !(await this.commit(server, offer, differences)))
      return 'overtaken';
    if (!slowed) this.comparedHandshakes.add(handshake);
    await this.note(server, { ...report, warnings: [...(slowed ? [SLOWED] : []), ...offer.warnings] });
    return 'compared';
  }

  /** @param at when it began, if whatever has been learnt since should stand */
  noteFailure(server: McpServer, failure: NoAnswer, at?: Date): Promise<void> {
    return this.note(server, failureReport(server, failure), at);
  }

  private note(server: McpServer, report: Report, at = new Date()): Promise<void> {
    return this.database.tenant(server.project_id, (db) => saveCheck(db, server, report, at));
  }

  private async read(server: McpServer, terms: Terms) {
    const upstream = upstreamOf(this.vault, server);
    const limit = new Stop();
    const [timer, withdraw] = [
      setTimeout(limit.stop, READ_SECONDS * 1000),
      terms.stop.whenStopped(limit.stop),
    ];
    try {
      const description = await this.upstreams.describe(upstream, limit);
      terms.connected();
      const known = this.comparedHandshakes.has(description) ? capabilitiesOf(server) : undefined;
      const offer = await new OfferReader(this.upstreams, upstream, limit).read(description, known);
      const quote = (text?: string) => (text ? quotable(text, this.upstreams.scrubberOf(upstream)) : null);
      const report: Report = {
        ...UNCHECKED,
        status: 'reachable',
        protocol_version: quote(description.protocolVersion),
        server_name: quote(description.info?.name),
        server_version: quote(description.info?.version),
      };
      return { offer, report, handshake: description };
    } catch (error) {
      if (!limit.stopped) throw error;
      throw new NoAnswer('timeout', `did not list its tools within ${READ_SECONDS} seconds`, false);
    } finally {
      clearTimeout(timer);
      withdraw();
    }
  }

  /** False if another replica, or a person, got there first. */
  private async commit(server: McpServer, offer: Offer, differences: Difference[]): Promise<boolean> {
    const { project_id, id, revision } = server;
    const config = await this.ledger.currentConfig(project_id);
    const firewall = this.firewalls.under(await config.get(rulesInForce));
    const screened: ScreenedDifference[] = [];
    for await (const each of inTurns(differences, TURN_MS))
      screened.push({ ...each, findings: each.offered ? findingsIn(each.offered, firewall) : [] });
    return this.ledger.change(project_id, async (db, chain) => {
      if ((await db.mcpServer.count({ where: { project_id, id, revision } })) === 0) return false;
      await recordDifferences(db, chain, server, offer, screened);
      return true;
    });
  }
}
