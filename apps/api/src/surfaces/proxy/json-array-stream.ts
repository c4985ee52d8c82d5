import type { Presenter } from '../../executions/governed-call.js';
import { googleDialect } from '../../providers/dialects.js';

/** Without `alt=sse`, Gemini streams one JSON array. We always ask for events, and make them its items. */
export function asJsonArray(presenter: Presenter): Presenter {
  return {
    ...presenter,
    stream() {
      let items = 0;
      const item = (json: string) => (items++ === 0 ? '[' : ',\n') + json;
      return {
        mediaType: 'application/json',
        frame: ({ data }) => data && item(data),
        end: ({ state, error }) => `${state === 'broken' ? item(JSON.stringify(googleDialect(error))) : ''}]`,
      };
    },
  };
}
