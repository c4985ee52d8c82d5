import { once } from 'node:events';
import { setFlagsFromString } from 'node:v8';
import { log } from '../platform/log.js';
import type { Installation } from '../server/first-start.js';
import { startServer } from '../server/server.js';

/** Past `KEEL_SHUTDOWN_SECONDS` by this much, the process ends whatever it is waiting for. */
const LAST_RESORT_SECONDS = 15;

function welcome(url: string, made: Installation): string {
  const permit = {
    project_id: made.projectId,
    subject: { type: 'user', id: 'me' },
    action: { name: 'ai.generate' },
    resource: {
      type: 'request',
      id: 'first',
      attributes: { provider: 'openai', model: 'gpt-4o-mini', operation: 'generate.text' },
    },
  };
  const providers = made.storedProviderKeys.map(
    ({ provider, variable }) => `Stored ${variable} as this project's ${provider} key, encrypted.`,
  );
  return `
First start. Keep these: they are not shown again.

  Owner:       ${made.email}
  Password:    ${made.generatedPassword ?? '(the one in KEEL_OWNER_PASSWORD)'}
  Project:     ${made.projectId}
  Client key:  ${made.clientKey}
  Admin key:   ${made.adminKey}

${providers.join('\n') || 'No provider key (such as OPENAI_API_KEY) is in the environment. Permits work without one.'}

Ask for your first signed permit:

  curl -s ${url}/v1/permits -H 'Authorization: Bearer ${made.clientKey}' -H 'Content-Type: application/json' -d '${JSON.stringify(permit)}'

The console is at ${url}/, and the API reference at ${url}/docs.
To manage Keel from a terminal, start with \`keel login --url ${url}\`.
`;
}

/** Resolves at the first SIGINT or SIGTERM. Later ones are ignored: npm forwards what the terminal also sent. */
export function untilStopped(): Promise<unknown> {
  return Promise.race(
    ['SIGINT', 'SIGTERM'].map((signal) =>
      once(
        process.on(signal, () => {}),
        signal,
      ),
    ),
  );
}

export async function serve(): Promise<void> {
  // V8 sees a call's objects outlive a collection while it waits, and from then on makes them in the old heap.
  // There each keeps the rest of its call alive long after the reply, and collections take half as long again.
  setFlagsFromString('--no-allocation-site-pretenuring');
  const server = await startServer(process.env);
  const stopped = untilStopped();
  if (server.installation)
    console.log(welcome(server.settings.KEEL_PUBLIC_URL ?? server.url, server.installation));
  console.log(`Keel is listening on ${server.url}`);
  await stopped;
  const giveUp = () => {
    log.error('could not stop in time; another server, or the next, will end what was left open');
    process.exit(1);
  };
  setTimeout(giveUp, (server.settings.KEEL_SHUTDOWN_SECONDS + LAST_RESORT_SECONDS) * 1000).unref();
  await server.close();
}
