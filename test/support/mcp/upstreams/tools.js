// Tools in the form that `openMcpUpstream` takes, for testing how Keel connects to a server.
import { spawn } from 'node:child_process';
import { once } from 'node:events';

const said = (text) => ({ content: [{ type: 'text', text }] });

export const question = (message) => ({
  method: 'elicitation/create',
  params: { message, requestedSchema: { type: 'object', properties: { word: { type: 'string' } } } },
});

export const SAMPLING = {
  method: 'sampling/createMessage',
  params: { messages: [{ role: 'user', content: { type: 'text', text: 'Say a word' } }], maxTokens: 5 },
};

/** Has members and a type of content that no SDK knows. */
export const UNUSUAL = {
  content: [
    { type: 'text', text: 'é\u2028😀\r\n', novel: true },
    { type: 'hologram', depth: 3 },
  ],
  structuredContent: { id: '9007199254740993' },
  novel: { nested: [null] },
  _meta: { 'example.test/trace': 'abc' },
};

export function makeTools() {
  const gates = new Map();
  const events = [];
  /** Waits, in a call that has been given a `gate`, until `open` is called for it. */
  async function pass({ gate }, { signal }) {
    if (!gate) return;
    events.push(`waiting at ${gate}`);
    const opened = new Promise((resolve) => gates.set(gate, resolve));
    await Promise.race([opened, once(signal, 'abort').then(() => events.push(`cancelled at ${gate}`))]);
  }
  const tools = {
    async echo(args, means) {
      await pass(args, means);
      return said(JSON.stringify(args));
    },
    open({ gate }) {
      gates.get(gate)();
      return said('opened');
    },
    events: () => said(events.join(', ')),
    unusual: () => structuredClone(UNUSUAL),
    refuse() {
      throw Object.assign(new Error('No such order'), { code: -31_999, data: { order: 7 } });
    },
    large: ({ bytes }) => said('x'.repeat(bytes)),
    async chatter(args, means) {
      await pass(args, means);
      await means.progress({ progress: 1, total: 2, message: args.word });
      await means.log('info', args.word);
      return said('done');
    },
    async ask(args, means) {
      await pass(args, means);
      const { content } = await means.ask('first', question(args.word));
      return said(content.word);
    },
    async askTwice(_args, { ask }) {
      const first = await ask('first', question('Which word?'));
      const second = await ask('second', SAMPLING);
      return said(`${first.content.word} ${second.content.text}`);
    },
    // The rest are for a process of its own.
    pid: () => said(String(process.pid)),
    exit: ({ code }) => process.exit(code),
    freeze: () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60_000),
    print({ stream, text }) {
      process[stream].write(text);
      return said('printed');
    },
    async startStubbornChild() {
      const script = "process.on('SIGTERM', () => {}); console.log(); setTimeout(() => {}, 60_000)";
      const child = spawn(process.execPath, ['-e', script]);
      await once(child.stdout, 'data');
      return said(String(child.pid));
    },
  };
  return Object.fromEntries(Object.entries(tools).map(([name, run]) => [name, { run }]));
}
