import { until } from './processes.js';

export const MODELS = ['gpt-4o-mini', 'gpt-4o', 'gpt-4.1', 'gpt-4.1-mini', 'gpt-4.1-nano', 'o4-mini'];

const ALWAYS = { all: [] };
const when = (field, op, value) => ({ field, op, value });

/** Ten rules, all of which every call is judged by. The budget and the rate limit count, but are never reached. */
const RULES = [
  { if: ALWAYS, action: 'deny_if_model_not_in', params: { allowed: MODELS } },
  { if: when('subject.id', 'in', ['suspended-1', 'suspended-2']), action: 'deny' },
  { if: when('subject.id', 'matches_regex', '^contractor-[0-9]+$'), action: 'deny' },
  { if: when('attrs.operation', 'eq', 'generate.image'), action: 'deny' },
  { if: { all: [when('provider', 'neq', 'openai'), when('token_estimate', 'gt', 1000)] }, action: 'deny' },
  { if: when('estimated_cost', 'gt', 50), action: 'require_human_review' },
  { if: ALWAYS, action: 'deny_if_tool_in', params: { denied: ['shell', 'delete_*'] } },
  { if: ALWAYS, action: 'constrain_max_output_tokens', params: { cap_tokens: 1024 } },
  { if: ALWAYS, action: 'deny_if_cost_exceeds', params: { window: 'monthly', cap_micros: 1e12 } },
  { if: ALWAYS, action: 'deny_if_rate_exceeds', params: { window_seconds: 60, max_requests: 1e7 } },
];

export const chatRequest = (fields = {}, content = 'In one sentence, what is a harbour?') =>
  JSON.stringify({ model: MODELS[0], ...fields, max_tokens: 64, messages: [{ role: 'user', content }] });

/** A governed project. The firewall's baseline cannot be turned off, so it is on here too. */
export async function createProject(installation, upstream) {
  const { id } = await installation.api('POST', '/v1/projects', { name: 'Benchmark' });
  const api = (method, path, body) => installation.api(method, path, body, id);
  const key = await api('POST', `/v1/projects/${id}/api-keys`, { scope: 'client' });
  const provider = { raw_key: 'sk-stand-in-provider-key', base_url: upstream.baseUrl };
  await api('PUT', `/v1/projects/${id}/providers/openai/key`, provider);
  await api('POST', '/v1/policies', { project_id: id, name: 'Ten rules', policy_json: { rules: RULES } });

  const one = async (text, ...values) => (await installation.sql(text, [id, ...values]))[0];
  const head = async () =>
    Number((await one('SELECT sequence_number FROM chain_heads WHERE project_id = $1')).sequence_number);
  /** Waits until no hold is open and the rollups have caught up, so that no work spills into what comes next. */
  const settled = async () => {
    const done = `SELECT true AS done FROM chain_heads JOIN rollup_cursors USING (project_id, sequence_number) WHERE project_id = $1
      AND NOT EXISTS (SELECT FROM permit_states WHERE hold_expires_at IS NOT NULL)`;
    const askForRollups = () => api('GET', `/v1/dashboard/observability/summary?window=1h&project_id=${id}`);
    if (!(await until(async () => (await askForRollups()) && one(done), 60)))
      throw new Error('A hold was never ended');
  };
  const tally = { answered: 0 };
  return {
    id,
    api,
    head,
    /** Load aimed at it adds its successful replies to `tally`. */
    target: (server = installation.server) => ({
      url: `${server.url}/v1/proxy/openai/v1/chat/completions`,
      headers: { authorization: `Bearer ${key.raw_key}` },
      tally,
    }),

    settled,

    /**
     * Throws unless the chain is unbroken, and holds every call that was answered.
     *
     * @param after entries up to this one are not looked at
     * @param sent how many calls the provider got, if that is known
     */
    async checkChain({ after = 0, sent = 0 } = {}) {
      await settled();
      const chain = await one(
        `SELECT count(*)::int AS entries, count(*) FILTER (WHERE prev_hash <> previous)::int AS breaks,
          count(*) FILTER (WHERE event_type = 'permit.evaluated' AND outcome = 'allow')::int AS allowed,
          count(*) FILTER (WHERE event_type = 'permit.closed')::int AS ended,
          count(*) FILTER (WHERE event_type = 'permit.closed' AND outcome = 'closed')::int AS completed
        FROM (SELECT *, lag(record_hash) OVER (ORDER BY sequence_number) AS previous
          FROM chain_entries WHERE project_id = $1 AND sequence_number > $2) linked`,
        after,
      );
      const whole = chain.breaks === 0 && chain.entries === (await head()) - after;
      if (!whole || chain.allowed !== chain.ended || chain.completed < tally.answered || chain.allowed < sent)
        throw new Error(`The chain does not hold the ${tally.answered} calls: ${JSON.stringify(chain)}`);
      return `${tally.answered} answers counted; the chain is unbroken, with ${chain.allowed} permits, each closed`;
    },
  };
}
