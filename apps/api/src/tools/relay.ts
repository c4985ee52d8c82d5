import { isJsonObject, type JsonObject } from '#evidence';
import { Stop, type StopSignal } from '../platform/stop.js';
import { invalidParams } from './agent-replies.js';
import { unknownServer } from './inspection.js';
import { ARGUMENTS, RESULT, screened } from './screening.js';
import { NoAnswer, type Answer } from './upstreams/upstream.js';
import type { Upstreams } from './upstreams/upstreams.js';
import { visiblePart, type View } from './visibility.js';

const TIMEOUT_MS = 10_000;
const INTERNAL_ERROR = -32_603;

const failed = (slug: string, problem: string): Answer => ({
  error: { code: INTERNAL_ERROR, message: `The MCP server ${slug} ${problem}.` },
});

/** Passes on a request that takes no permit. The firewall still reads it, and masks its result. */
export async function relayed(
  upstreams: Upstreams,
  view: View,
  { slug, method, params }: { slug: string; method: string; params: JsonObject },
  gone: StopSignal,
): Promise<Answer> {
  const server = view.servers.get(slug);
  if (!server) throw unknownServer(slug);
  const { type, name } = isJsonObject(params.ref) ? params.ref : ({} as JsonObject);
  const { prompts, resources } = visiblePart(view, server);
  const isPrompt = type === 'ref/prompt';
  if (!(isPrompt ? prompts.some((each) => each.name === name) : resources))
    return invalidParams(
      `The MCP server ${slug} has no such ${isPrompt ? 'prompt' : 'resources'} for this key.`,
    );
  // A cursor is the server's own token, and may look like a secret.
  const { cursor, ...given } = params;
  const { blocked, rule_id } = screened(view.firewall, ARGUMENTS, given).found;
  if (blocked) return invalidParams(`Keel's firewall blocked this request: ${rule_id} matched.`);

  const stop = new Stop();
  const [timer, withdraw] = [setTimeout(stop.stop, TIMEOUT_MS), gone.whenStopped(stop.stop)];
  try {
    const answer = upstreams
      .scrubberOf(server)
      .json(await upstreams.request(server, method, params, { stop }));
    if ('error' in answer) return answer;
    const { nextCursor, ...listed } = answer.result;
    const { found, value } = screened(view.firewall, RESULT, listed, true);
    if (found.blocked) return failed(slug, 'sent a list that the firewall withheld');
    return value === listed ? answer : { result: { ...value, nextCursor } };
  } catch (error) {
    if (stop.stopped) return failed(slug, 'did not answer in time');
    if (error instanceof NoAnswer) return failed(slug, error.message);
    throw error;
  } finally {
    clearTimeout(timer);
    withdraw();
  }
}
