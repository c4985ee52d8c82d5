import { createContext, use } from 'react';
import type { Schemas } from '#sdk';
import { useWorkspace } from '../../api/workspace.js';

export interface Report {
  test: Schemas['ProviderTest'];
  /** What was just saved, with its key, so that a corrected address needs nothing typed again. */
  saved?: Schemas['NewProviderKey'];
}

/** Shows a report over the page. It lives in the frame, because a saved form may leave the page at once. */
export const ShowReport = createContext<(report: Report | undefined) => void>(() => {});

export function useProviderTesting() {
  const { keel } = useWorkspace();
  const show = use(ShowReport);
  const test = (provider: string) =>
    keel.request('post', '/v1/projects/{project_id}/providers/{provider}/test', { params: { provider } });
  return {
    /** Tests a provider, and shows the result. */
    async report(provider: string, saved?: Report['saved']): Promise<void> {
      show({ test: await test(provider), saved });
    },
    /** Saves a provider and tests it. Unless `always`, a result with nothing to fix is not shown. */
    async save(provider: string, saved: Schemas['NewProviderKey'], always = false): Promise<void> {
      await keel.request('put', '/v1/projects/{project_id}/providers/{provider}/key', {
        params: { provider },
        body: saved,
      });
      const result = await test(provider);
      show(always || !result.ok || result.problems.length > 0 ? { test: result, saved } : undefined);
    },
  };
}
