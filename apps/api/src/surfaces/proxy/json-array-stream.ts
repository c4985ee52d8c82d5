import type { Presenter } from '../../models/model-call.js';
import { SseSplitter } from '../../models/providers/sse.js';

/** Without `alt=sse`, Gemini streams one JSON array. This makes a presenter's events its items. */
export function asJsonArray(presenter: Presenter): Presenter {
  return {
    ...presenter,
    stream(execution) {
      const writer = presenter.stream(execution);
      const splitter = new SseSplitter();
      let opened = false;
      const items = (events: Buffer | string) => {
        let text = '';
        for (const { data } of splitter.push(Buffer.from(events))) {
          if (!data) continue;
          text += (opened ? ',\n' : '[') + data;
          opened = true;
        }
        return text;
      };
      return {
        headers: { ...writer.headers, 'content-type': 'application/json' },
        frame: (frame, reader) => items(writer.frame(frame, reader)),
        end: (end) => items(writer.end(end)) + (opened ? ']' : '[]'),
      };
    },
  };
}
