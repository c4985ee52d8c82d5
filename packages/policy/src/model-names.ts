/**
 * Matches a model however it is spelt. Signed decisions are replayed through this file, so it reads no catalogue,
 * and a change to what it matches is a new `RULES_VERSION`.
 */

/** How the users of LiteLLM, OpenRouter and Vercel's gateway spell a provider before the slash of a model's name. */
export const PROVIDER_SPELLINGS: ReadonlyMap<string, readonly string[]> = new Map([
  ['openai', ['text-completion-openai']],
  ['google', ['gemini']],
  ['xai', ['x-ai', 'spacexai']],
  ['meta', ['meta_llama', 'meta-llama']],
  ['azure', ['azure_text']],
  ['bedrock', ['bedrock_converse', 'amazon-bedrock']],
  ['mistral', ['mistralai']],
  ['together', ['together_ai', 'togetherai']],
  ['qwen', ['dashscope', 'alibaba']],
  ['kimi', ['moonshot', 'moonshotai']],
  ['glm', ['zai', 'z-ai']],
]);

/** One thing that a host puts before a name: OpenRouter's `anthropic/`, or Bedrock's `us.`, `anthropic.` or ARN. */
const HOST_PREFIX = /^(?:[\w.-]+\/|arn:[\w:-]+\/|[a-z][a-z-]*\.(?=[a-z]))/;
const MAX_HOST_PREFIXES = 4;

/** What may follow a model's own name, from the outside in. */
const ENDINGS = [
  // OpenRouter's ways to serve one model.
  /:(?:batch|exacto|extended|floor|free|nitro|online|thinking)$/,
  // Bedrock's revision. Without the colon it is only Claude's: `deepseek-v3` is a model of its own.
  /-v?\d+:\d+(?::\w+)?$|(?<=claude-[a-z]+-[\d-]{1,16})-v\d$/,
  // A snapshot: 2024-08-06, 20251001, 08-2024, 05-20, 0613 or 001.
  /[-@](?:\d{4}-\d\d-\d\d|\d{8}|[01]\d-20\d\d|[01]\d-[0-3]\d|\d{4}|0\d\d)$/,
];

/** Names for a model's newest snapshot, which stand for the model: `-latest`, and the `-0` of `claude-opus-4-0`. */
const NEWEST = /[-:@]latest$|(?<=claude-[a-z]+-\d)-0$/;

function normalised(name: string): string {
  return name
    .trim()
    .toLowerCase()
    .replace(/(?<=^|\/)models\/(?=gem|text-embedding)/, '')
    .replace(/claude-.*/, (claude) => claude.replaceAll('.', '-'))
    .replace(NEWEST, '');
}

/** A model's id, and then what is left as each of its host's additions and its snapshot are taken off. */
function namesOf(model: string): string[] {
  let name = normalised(model);
  const names = [name];
  for (const ending of ENDINGS) if (ending.test(name)) names.push((name = name.replace(ending, '')));
  let layer = [...names];
  for (let taken = 0; taken < MAX_HOST_PREFIXES && HOST_PREFIX.test(layer[0] ?? ''); taken++) {
    layer = layer.map((each) => each.replace(HOST_PREFIX, ''));
    names.push(...layer);
  }
  return names;
}

/** A model's plain name, with no provider, host or snapshot: `gpt-4o` for `openai/gpt-4o-2024-08-06`. */
export function plainModelName(model: string): string {
  return namesOf(model).at(-1) ?? model;
}

function listing(entries: string[]): (name: string) => boolean {
  const whole = new Set(entries);
  const starts = entries.filter((entry) => entry.endsWith('*')).map((entry) => entry.slice(0, -1));
  return (name) => whole.has(name) || starts.some((start) => name.startsWith(start));
}

/**
 * Whether a provider's model is one of `entries`. An entry stands for a model and its snapshots, at any provider
 * unless it names one before a slash. One that ends in `*` stands for every name that begins with the rest.
 *
 * @example
 * const matches = modelMatcher(['gpt-4o', 'anthropic/claude-*']);
 * matches('azure', 'gpt-4o-2024-08-06'); // true
 * matches('openai', 'gpt-4o-mini'); // false
 */
export function modelMatcher(entries: readonly string[]): (provider: string, model: string) => boolean {
  const wanted = entries.map(normalised);
  const withSlash = wanted.filter((entry) => entry.includes('/'));
  const isListedAlone = listing(wanted.filter((entry) => !entry.includes('/')));
  const isListedWithSlash = listing(withSlash);
  return (provider, model) => {
    const names = namesOf(model);
    if (names.some((name) => (name.includes('/') ? isListedWithSlash(name) : isListedAlone(name))))
      return true;
    if (withSlash.length === 0) return false;
    const prefixes = [provider.toLowerCase(), ...(PROVIDER_SPELLINGS.get(provider) ?? [])];
    return prefixes.some((prefix) => names.some((name) => isListedWithSlash(`${prefix}/${name}`)));
  };
}
