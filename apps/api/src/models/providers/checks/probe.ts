import { z } from 'zod';
import { ConnectError, HostNotAllowed } from '../../../platform/outbound/connect-error.js';
import type { Outbound } from '../../../platform/outbound/outbound.js';
import { readUpTo } from '../../../platform/read-up-to.js';
import type { TestableConnection } from '../endpoints/connection.js';

const MAX_LIST_BYTES = 2 * 2 ** 20;
const MAX_MODELS = 200;
/** A shorter key is a placeholder such as `ollama`, which a model's name may hold by chance. */
const MIN_SECRET_LENGTH = 8;
const MODEL_ID = /^[\w.:@+/-]{1,256}$/;

/** Google and xAI answer a wrong key with 400. */
const KEY_REFUSALS = [400, 401, 403];

const modelList = z.object({ data: z.array(z.object({ id: z.string() })) });
/** How LM Studio answers at a path that it does not have, with the status 200. */
const bareError = z.strictObject({ error: z.string() });

/** What came of asking a provider for its list. Of the reply, only the ids of models are kept. */
export interface Probe {
  outcome: 'ok' | 'no_api' | 'key_refused' | 'failed' | 'not_allowed' | 'unreached';
  message: string;
  url: URL;
  models: string[];
}

function outcomeOf(status: number): Probe['outcome'] {
  if (status < 300) return 'ok';
  if (status < 400 || status === 404 || status === 405) return 'no_api';
  return KEY_REFUSALS.includes(status) ? 'key_refused' : 'failed';
}

/** Asks the provider for a list, which runs no model and so needs no permit. */
export async function probe(
  outbound: Outbound,
  connection: TestableConnection,
  signal: AbortSignal,
): Promise<Probe> {
  const { url, headers } = await connection.addressTest();
  const holdsSecret = (id: string) =>
    connection.secrets.some((secret) => secret.length >= MIN_SECRET_LENGTH && id.includes(secret));
  try {
    const {
      statusCode,
      body,
      headers: replied,
    } = await outbound.request(url, { method: 'GET', headers, signal });
    const json = await readUpTo(body, MAX_LIST_BYTES)
      .then((bytes): unknown => JSON.parse(bytes.toString()))
      .catch(() => undefined);
    const outcome = outcomeOf(statusCode);
    const isPage = json === undefined && String(replied['content-type']).startsWith('text/html');
    if (outcome === 'ok' && (isPage || bareError.safeParse(json).success))
      return {
        outcome: 'no_api',
        message: `The provider answered ${statusCode}, but not as an API does.`,
        url,
        models: [],
      };
    const models = (modelList.safeParse(json).data?.data ?? [])
      .map(({ id }) => id)
      .filter((id) => MODEL_ID.test(id) && !holdsSecret(id));
    return {
      outcome,
      message: `The provider answered ${statusCode}.`,
      url,
      models: models.slice(0, MAX_MODELS),
    };
  } catch (error) {
    const problem = error instanceof ConnectError ? `was not reached: ${error.message}` : 'did not answer';
    const outcome = error instanceof HostNotAllowed ? 'not_allowed' : 'unreached';
    return { outcome, message: `The provider ${problem}.`, url, models: [] };
  }
}
