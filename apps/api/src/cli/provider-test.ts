import { KeelError, type KeelClient, type Schemas } from '#sdk';
import { shellWord } from './terminal.js';

type Test = Schemas['ProviderTest'];

export const testProvider = (keel: KeelClient, provider: string): Promise<Test> =>
  keel.request('post', '/v1/projects/{project_id}/providers/{provider}/test', { params: { provider } });

/** The save has succeeded, so nothing that goes wrong here may fail the command. */
export const testSavedProvider = (keel: KeelClient, provider: string): Promise<Test> =>
  testProvider(keel, provider).catch((error: unknown) => {
    if (!(error instanceof KeelError)) throw error;
    return { provider, ok: false, message: `It could not be tested. ${error.message}`, problems: [] };
  });

export function problemLines({ provider, problems }: Pick<Test, 'provider' | 'problems'>): string[] {
  return problems.flatMap(({ code, message }) => [
    `- ${message}`,
    ...(code === 'unpriced_models'
      ? [
          `    keel models set ${shellWord(`${provider}/*unlisted`)} --input USD --output USD   # for a million tokens`,
        ]
      : []),
  ]);
}

export function testLines(test: Test): string[] {
  const { provider, ok, message } = test;
  return [
    ok ? `${provider} accepts the key.` : `${provider} failed its test. ${message}`,
    ...problemLines(test),
  ];
}
