// The usual mistakes in a base URL. Providers' SDKs disagree on whether it ends in /v1, and Keel follows each one's own.
import { PRESETS } from '../../../budgets/catalogue/presets.js';
import { PROVIDERS, findProvider } from '../catalogue.js';
import { wrongPath, type ProviderProblem } from './problems.js';

const ENDPOINT = /\/(chat\/completions|completions|responses|embeddings|messages)$/;
const DEPLOYMENT = /\/openai\/deployments\/.*/;
const VERSIONS = /(\/v1(beta)?)+$/;
const DOUBLED = /(\/v1){2,}$/;
const OLLAMA_PORT = '11434';

/** These kinds build their whole path from the host. */
const CLOUDS = ['azure', 'bedrock'];

const addsVersion = (kind: string) => findProvider(kind)?.modelsPath.startsWith('/v1') === true;
const takesVersion = (kind: string) => !addsVersion(kind) && !CLOUDS.includes(kind);

const KNOWN_ADDRESSES = [
  ...PROVIDERS.filter(({ name }) => takesVersion(name)),
  ...Object.values(PRESETS),
].map(({ baseUrl }) => baseUrl);

/** A mistake that shows in the address itself. */
export function mistakeIn(kind: string, baseUrl: string): ProviderProblem | undefined {
  const { origin, port } = new URL(baseUrl);
  const path = baseUrl.slice(origin.length);
  const trimmed = path.replace(kind === 'azure' ? DEPLOYMENT : ENDPOINT, '');
  if (trimmed !== path) {
    const better = mistakeIn(kind, origin + trimmed)?.base_url ?? origin + trimmed;
    return wrongPath('This is the address of one endpoint, and Keel adds that part itself.', better);
  }
  if (addsVersion(kind) && VERSIONS.test(path))
    return wrongPath(
      `Keel adds the version for ${kind}, so it would be doubled.`,
      origin + path.replace(VERSIONS, ''),
    );
  if (!takesVersion(kind)) return undefined;
  if (DOUBLED.test(path)) return wrongPath('/v1 is doubled.', origin + path.replace(DOUBLED, '/v1'));
  if (port === OLLAMA_PORT && ['', '/api', '/api/chat', '/api/generate'].includes(path))
    return wrongPath("Ollama serves OpenAI's API under /v1.", `${origin}/v1`);
  const known = KNOWN_ADDRESSES.find((each) => each.startsWith(`${baseUrl}/`));
  return known ? wrongPath(`${known.slice(baseUrl.length)} is missing.`, known) : undefined;
}

/** That, or what is probably one. It serves when the server cannot be asked. */
export function likelyMistakeIn(kind: string, baseUrl: string): ProviderProblem | undefined {
  const mistake = mistakeIn(kind, baseUrl);
  if (mistake) return mistake;
  const isBare = new URL(baseUrl).origin === baseUrl && !KNOWN_ADDRESSES.includes(baseUrl);
  return isBare && takesVersion(kind)
    ? wrongPath('/v1 is probably missing: most servers of this kind need it.', `${baseUrl}/v1`)
    : undefined;
}

/** The address to try if nothing answers at this one. The key goes with it, so it differs only in its version. */
export function otherSpellingOf(baseUrl: string): ProviderProblem {
  return new URL(baseUrl).pathname.endsWith('/v1')
    ? wrongPath('This server answers without /v1.', baseUrl.slice(0, -'/v1'.length))
    : wrongPath('/v1 is missing.', `${baseUrl}/v1`);
}
