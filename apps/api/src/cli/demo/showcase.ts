import { setTimeout as pause } from 'node:timers/promises';
import type { KeelClient } from '#sdk';
import { describeError } from '../../platform/errors.js';
import type { Installation } from '../../server/first-start.js';
import { setUpCompany } from './company.js';
import { connectAgent, startShop } from './shop.js';
import { startStandIn } from './stand-in.js';
import { Traffic } from './traffic.js';

const OPENING_CALLS = 50;
const MEAN_PAUSE_MS = 1200;

async function makeHistory(owner: KeelClient, traffic: Traffic): Promise<void> {
  for (const [attestation_type, rationale] of [
    ['approve', 'The courier confirms the damage.'],
    ['reject', 'This order was refunded already.'],
  ] as const) {
    const params = { id: await traffic.askForRefund() };
    await owner.request('post', '/v1/permits/{id}/attest', { params, body: { attestation_type, rationale } });
  }
  await traffic.resumeApproved();
  for (let call = 1; call <= OPENING_CALLS; call++) {
    await traffic.next();
    if (call % 20 === 0) await traffic.askForRefund();
  }
  await owner.request('post', '/v1/integrity/checkpoints');
  await owner.compliance.createExport({ include_chain_entries: true });
}

/** Fills a project with traffic, calls `onReady`, and keeps the traffic coming until `stopped`. */
export async function showcase(
  owner: KeelClient,
  application: KeelClient,
  made: Installation,
  { onReady, stopped }: { onReady: () => void; stopped: Promise<unknown> },
): Promise<void> {
  const [standIn, shop] = [await startStandIn(), await startShop()];
  const stop = new AbortController();
  void stopped.then(() => stop.abort());
  try {
    await shop.addTo(owner);
    const traffic = new Traffic(
      application,
      made.clientKey,
      await setUpCompany(owner, made.projectId, standIn.baseUrl),
      await connectAgent(application, {
        subject: { type: 'agent', id: 'support' },
        context: { team: 'customer-care' },
      }),
    );
    await makeHistory(owner, traffic);
    onReady();
    try {
      for (;;) {
        await pause(2 * MEAN_PAUSE_MS * Math.random(), undefined, { signal: stop.signal });
        await traffic.resumeApproved();
        await traffic.next();
      }
    } catch (error) {
      // A visitor may well revoke the demo's key or remove its provider.
      if (!stop.signal.aborted)
        console.log(`The traffic has stopped, and the console has not. ${describeError(error)}`);
    }
    await stopped;
  } finally {
    standIn.close();
    shop.close();
  }
}
