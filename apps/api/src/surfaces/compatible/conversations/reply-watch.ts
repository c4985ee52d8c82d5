import { isJsonObject, type JsonObject } from '#evidence';
import type { Reply } from '../../../calls/reply.js';
import type { Execution, Presenter, StreamWriter } from '../../../models/model-call.js';
import { objectAt, objectsAt, parseReply } from '../../../models/providers/reply-fields.js';
import { SseSplitter } from '../../../models/providers/sse.js';
import { writeExact } from '../../../models/translation/exact-json.js';
import { exactly } from './items.js';

const ENDINGS = new Set<unknown>(['response.completed', 'response.incomplete']);
const ITEM_DONE = 'response.output_item.done';

export interface Watcher {
  /** Members to set in a reply, whose writer never saw them in the request. */
  echo(execution: Execution): JsonObject;
  /** Never rejects. */
  keep(execution: Execution, reply: JsonObject): Promise<void>;
}

const differs = (reply: JsonObject, echo: JsonObject) =>
  Object.keys(echo).some((name) => reply[name] !== echo[name]);

/** Reads a Responses stream on its way to the caller. */
class Events {
  private ending: JsonObject | undefined;
  private readonly items: unknown[] = [];
  /** The last event and all that follows it. A client starts its next turn the moment that it has this. */
  private held = '';

  constructor(private readonly echo: JsonObject) {}

  /** Some servers give the items only one by one. */
  get reply(): JsonObject | undefined {
    const { ending, items } = this;
    return ending && objectsAt(ending.output).length === 0 ? { ...ending, output: items } : ending;
  }

  /** Takes whole events, and gives what may be sent now. */
  pass(piece: Buffer | string): Buffer | string {
    const matters = piece.includes('"response"') || piece.includes(ITEM_DONE);
    const text = matters ? this.read(Buffer.from(piece)) : piece;
    if (!this.ending) return text;
    this.held += text.toString();
    return '';
  }

  end(piece: Buffer | string): string {
    return this.pass(piece).toString() + this.held;
  }

  private read(bytes: Buffer): string {
    const frames = new SseSplitter().push(bytes);
    const unframed = bytes.subarray(frames.reduce((sum, frame) => sum + frame.bytes.length, 0));
    const events = frames.map((frame) => {
      const event = exactly({ text: frame.data, value: frame.json });
      if (event.type === ITEM_DONE) this.items.push(event.item);
      if (!isJsonObject(event.response)) return frame.bytes.toString();
      const response = { ...event.response, ...this.echo };
      if (ENDINGS.has(event.type)) this.ending = response;
      if (!differs(event.response, this.echo)) return frame.bytes.toString();
      return `${frame.event ? `event: ${frame.event}\n` : ''}data: ${writeExact({ ...event, response })}\n\n`;
    });
    return events.join('') + unframed.toString();
  }
}

/** The same presenter, which also hands over each whole Responses reply, and ends it only once that is kept. */
export function watched(presenter: Presenter, watcher: Watcher): Presenter {
  let keeping: Promise<void> | undefined;
  const keep = (execution: Execution, reply: JsonObject | undefined) => {
    if (reply && reply.error == null) keeping = watcher.keep(execution, reply);
  };

  function whole(execution: Execution, reply: Reply): Buffer {
    const echo = watcher.echo(execution);
    if (reply.headers['content-type'] === 'text/event-stream') {
      const events = new Events(echo);
      const text = events.end(reply.body);
      keep(execution, events.reply);
      return Buffer.from(text);
    }
    const text = reply.body.toString();
    const given = exactly({ text, value: objectAt(parseReply(text)) });
    const echoed = { ...given, ...echo };
    keep(execution, echoed);
    return differs(given, echo) ? Buffer.from(writeExact(echoed)) : reply.body;
  }

  return {
    ...presenter,
    answered(execution, answer) {
      const reply = presenter.answered(execution, answer);
      return reply.status < 300 ? { ...reply, body: whole(execution, reply) } : reply;
    },
    stream(execution): StreamWriter {
      const writer = presenter.stream(execution);
      const events = new Events(watcher.echo(execution));
      return {
        headers: writer.headers,
        frame: (frame, reader) => events.pass(writer.frame(frame, reader)),
        end(end) {
          const last = events.end(writer.end(end));
          keep(execution, events.reply);
          return last;
        },
      };
    },
    ready: () => keeping,
  };
}
