import { hash, randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { readEvidence, reconcileCounters } from './counters.js';
import { newInstallation, sql } from './database.js';
import { eventually, exportEvidence, underLoad } from './evidence.js';
import { always } from './limits.js';
import { startPostgresProxy } from './postgres-proxy.js';
import { startKeel } from './processes.js';
import { createProject, signIn } from './project.js';
import { answerChat, chatRequest, framesFor, startEvents, startUpstream, wantsStream } from './upstream.js';

const UUIDS = /[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}/g;

/** A server for the current test. */
export async function startServer(env) {
  const server = await startKeel(env);
  onTestFinished(() => server.stop('SIGKILL'));
  return server;
}

/** Whatever a server has printed that is not a log line of a level below error. */
export const loggedErrors = ({ output }) =>
  output.stderr.split('\n').filter((line) => !/^$|^\{"level":[1-4]0,/.test(line));

/** The Postgres that a server is running in its data folder. */
export function embeddedPostgres(dataDir) {
  const [pid, , , port, , , , state] = readFileSync(
    join(dataDir, 'postgres', 'postmaster.pid'),
    'utf8',
  ).split('\n');
  const password = encodeURIComponent(readFileSync(join(dataDir, 'postgres.password'), 'utf8').trim());
  return {
    pid: Number(pid),
    state: state?.trim(),
    url: `postgres://keel:${password}@127.0.0.1:${port}/postgres`,
  };
}

/** A governed project on a server that a test breaks. It notes what callers and the provider saw, for `audit`. */
export class Scene {
  /** How the stand-in provider answers. A test may replace it at any time. */
  answer = answerChat;
  seenPermits = new Set();
  /** Calls that were answered in full, and statuses of any kind. */
  answered = 0;
  statuses = new Set();

  /** On a database of its own, which the server reaches through `network`. */
  static async behindProxy(settings = {}) {
    const env = await newInstallation();
    const network = await startPostgresProxy(env.DATABASE_URL);
    const scene = await Scene.open({ ...env, DATABASE_URL: network.url, ...settings }, env.DATABASE_URL);
    return Object.assign(scene, { network });
  }

  static async open(env, databaseUrl = env.DATABASE_URL) {
    const scene = Object.assign(new Scene(), { env, databaseUrl, server: await startServer(env) });
    scene.upstream = await startUpstream((call, response) => scene.answer(call, response));
    scene.project = await createProject(await signIn(scene.server.url));
    await scene.project.useProvider('openai', scene.upstream.url);
    await scene.project.addPolicy(
      always('deny_if_cost_exceeds', { window: 'monthly', cap_micros: 1e12 }),
      always('deny_if_cost_exceeds', { window: 'quarterly', cap_micros: 1e12, per: 'key' }),
    );
    return scene;
  }

  async restart(env = this.env) {
    this.server = await startServer(env);
  }

  /** The project's `client`, `admin` or `owner`, on the server that is running now. */
  as(caller) {
    return this.project[caller].at(this.server.url);
  }

  /** Starts a call unlike any other, and gives the unread response. */
  async begin(fields = {}, client = this.as('client')) {
    const body = chatRequest({ max_tokens: 500, user: randomUUID(), ...fields });
    const response = await client.fetch('POST', '/v1/proxy/openai', body);
    const permitId = response.headers.get('x-keel-permit-id');
    if (permitId) this.seenPermits.add(permitId);
    this.statuses.add(response.status);
    return response;
  }

  /** Makes a call, and gives `{ status, headers, text }`, or the status `lost` if the connection broke. */
  async call(fields = {}, client = undefined) {
    try {
      const response = await this.begin(fields, client);
      const text = await response.text();
      if (response.ok) this.answered++;
      return { status: response.status, headers: response.headers, text };
    } catch {
      return { status: 'lost' };
    }
  }

  /** Resolves once `count` more calls have been answered. */
  afterCalls(count) {
    const goal = this.answered + count;
    return eventually(() => expect(this.answered).toBeGreaterThanOrEqual(goal));
  }

  async submitJob(client = this.as('client')) {
    const provider_payload = chatRequest({ max_tokens: 500, user: randomUUID() });
    const job = await client.post('/v1/jobs', { permit: this.project.permitRequest(), provider_payload });
    expect(job.status).toBe(202);
    this.seenPermits.add(job.body.permit_id);
    return job.body.job_id;
  }

  jobEnds(id, status) {
    return eventually(async () =>
      expect((await this.as('admin').get(`/v1/jobs/${id}`)).body.status).toBe(status),
    );
  }

  /** How each allowed call has ended, oldest first: `[closure status or "open", what it was charged]`. */
  async endings() {
    const rows = await sql(
      `SELECT s.* FROM permit_states s JOIN permits p ON p.project_id = s.project_id AND p.id = s.permit_id
       WHERE s.project_id = $1 AND s.decision = 'allow' ORDER BY p.sequence_number`,
      [this.project.id],
      this.databaseUrl,
    );
    return rows.map(({ closure_status, actual_cost_micros: cost, hold_micros }) => [
      closure_status ?? 'open',
      cost === hold_micros ? 'its hold' : Number(cost),
    ]);
  }

  /** Has the sweeper end the holds of a dead server now, and not in a quarter of an hour. */
  async expireHolds() {
    await sql(
      `UPDATE permit_states SET hold_expires_at = now() - interval '1 second' WHERE hold_expires_at IS NOT NULL`,
      [],
      this.databaseUrl,
    );
    // Any change to the project makes a server drop the rows that it has cached.
    await this.as('admin').post('/v1/api-keys', {});
  }

  /** What must hold after any fault. */
  async audit() {
    const counted = () => reconcileCounters(this.project.id, this.databaseUrl);
    await eventually(async () => expect((await counted()).openHolds).toBe(0));
    const { differences, compared } = await counted();
    expect(differences).toEqual([]);
    expect(compared).toBeGreaterThanOrEqual(2);

    const exported = await exportEvidence(this.as('admin'));
    const { code, stdout, stderr } = await exported.verify();
    expect(code, stdout + stderr).toBe(0);
    const exportedIds = new Set(exported.bytes.toString().match(UUIDS));
    expect([...this.seenPermits].filter((id) => !exportedIds.has(id))).toEqual([]);

    const { entries } = await readEvidence(this.project.id, this.databaseUrl);
    const allows = entries.filter(({ signed, payload_json }) => signed && payload_json.decision === 'allow');
    const ended = entries.filter(({ event_type }) => event_type === 'execution.completed');
    const idsOf = (list) => list.map(({ resource_id }) => resource_id).sort();
    expect(idsOf(ended), 'each hold ends once').toEqual(idsOf(allows));

    const unused = new Set(allows.map(({ signed }) => signed.canonical_payload.final_request_hash));
    expect(unused.size, 'no call has two permits').toBe(allows.length);
    const unpermitted = this.upstream.calls.filter(({ bytes }) => !unused.delete(hash('sha256', bytes)));
    expect(unpermitted, 'the provider saw only permitted calls, each once').toEqual([]);

    expect(loggedErrors(this.server)).toEqual([]);
  }
}

/** The settings that load a file of `preloads/` into a server. */
export const preloading = (name) => ({
  NODE_OPTIONS: `--import=${new URL(`preloads/${name}.js`, import.meta.url).href}`,
});

/** Has the stand-in send the start of each stream, and the rest at `open()`. A whole reply waits altogether. */
export function holdAnswers(scene) {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  scene.answer = async (call, response) => {
    if (!wantsStream(call)) return opened.then(() => answerChat(call, response));
    const frames = framesFor(call);
    startEvents(response).write(frames.slice(0, 2).join(''));
    await opened;
    response.end(frames.slice(2).join(''));
  };
  return {
    open,
    /** Resolves once `count` calls in all have reached the stand-in. */
    reached: (count) => eventually(() => expect(scene.upstream.calls).toHaveLength(count)),
  };
}

/** Runs `work` while several callers call, streaming and not, pausing only after a refusal. */
export function whileCalling(scene, work, clientFor = () => undefined) {
  const call = async (loop) => {
    const { status } = await scene.call({ stream: loop % 3 === 0 }, clientFor(loop));
    if (status !== 200) await sleep(25);
  };
  return underLoad(call, work, 8);
}
