import type { IncomingHttpHeaders } from 'node:http';
import { PRESETS, type Preset } from '../../../budgets/catalogue/presets.js';
import { apiHeaders } from '../caller-headers.js';
import { PROVIDERS, type BuiltInProvider } from '../catalogue.js';
import { compatibleChat, openAiChat } from '../openai/chat.js';
import { openAiCompaction } from '../openai/compaction.js';
import { compatibleCompletions, openAiCompletions } from '../openai/completions.js';
import { openAiEmbeddings } from '../openai/embeddings.js';
import { openAiModerations } from '../openai/moderations.js';
import { openAiResponses } from '../openai/responses.js';
import type { Protocol } from '../protocol.js';
import type { Addressed, Outgoing, Provider } from '../provider.js';
import type { ProviderSettings } from './provider-settings.js';

export const ANY_COMPATIBLE = 'openai-compatible';

/** How one project reaches a provider of some kind. */
export interface Reach extends Pick<Provider, 'protocols' | 'defaultModels'> {
  url(request: Pick<Outgoing, 'protocol' | 'model' | 'stream'>): string;
  /** Answers a GET at no cost, and so serves to test the credential. */
  testUrl: string;
  /** The credential, and those of the caller's headers that this kind always gets. */
  headers(caller: IncomingHttpHeaders): Record<string, string>;
  /** The last step, for a credential that covers the whole request. */
  sign?(request: Addressed, body?: Buffer): Promise<Addressed>;
}

/** A kind of provider. A project may have several of one kind, under names of its own. */
export interface Kind {
  /** The settings that it cannot do without. */
  requires: readonly (keyof ProviderSettings)[];
  /** The settings that only some kinds take. */
  takes: readonly (keyof ProviderSettings)[];
  reach(settings: ProviderSettings): Reach | Promise<Reach>;
}

const bearer = (key: string | undefined): Record<string, string> =>
  key ? { authorization: `Bearer ${key}` } : {};

const below =
  (baseUrl: string): Reach['url'] =>
  ({ protocol, model, stream }) =>
    baseUrl + protocol.path(model, stream);

/** Puts the protocols that a project chose for conversations in place of the usual ones. */
function speaking(usual: Reach['protocols'], chosen: ProviderSettings['protocols']): Reach['protocols'] {
  const [first, ...rest] = (chosen ?? []).map(
    (name) => usual.find((each) => each.name === name) ?? openAiResponses,
  );
  const others = usual.filter(({ name }) => name !== openAiChat.name && name !== openAiResponses.name);
  const [main, ...more] = first ? ([first, ...rest, ...others] as const) : usual;
  // Only a Responses call can send a compaction back.
  const compacts = [main, ...more].includes(openAiResponses);
  return [main, ...more.filter((each) => compacts || each !== openAiCompaction)];
}

function builtIn(provider: BuiltInProvider): Kind {
  return {
    requires: ['raw_key'],
    takes: provider.protocols[0].name === openAiChat.name ? ['protocols'] : [],
    reach(settings) {
      const baseUrl = settings.base_url ?? provider.baseUrl;
      return {
        protocols: speaking(provider.protocols, settings.protocols),
        defaultModels: provider.defaultModels,
        url: below(baseUrl),
        testUrl: baseUrl + provider.modelsPath,
        headers: (caller) => provider.headers(settings.raw_key ?? '', caller),
      };
    },
  };
}

function chatFor(preset: Preset | undefined): Protocol {
  return {
    ...compatibleChat,
    govern(payload, edits) {
      const governed = compatibleChat.govern(payload, edits);
      const { max_tokens, max_completion_tokens } = governed.value;
      // A server that ignored the newer spelling would write past the cap that the hold was taken for.
      const cap =
        max_completion_tokens == null
          ? {}
          : { max_tokens: max_tokens ?? max_completion_tokens, max_completion_tokens: undefined };
      return governed.with({ ...cap, ...(preset?.reportsUsageUnasked && { stream_options: undefined }) });
    },
  };
}

/** What some presets serve beside chat and embeddings. */
const PRESETS_ALSO: Partial<Record<string, Protocol[]>> = {
  // Below the base URL https://api.deepseek.com/beta.
  deepseek: [compatibleCompletions],
  mistral: [openAiModerations],
  openrouter: [compatibleCompletions],
  qwen: [compatibleCompletions],
  together: [compatibleCompletions],
};

function compatible(preset: Preset | undefined, also: Protocol[] = []): Kind {
  const protocols = [chatFor(preset), openAiEmbeddings, ...also] as const;
  return {
    requires: [preset ? 'raw_key' : 'base_url'],
    takes: ['protocols'],
    reach(settings) {
      const baseUrl = settings.base_url ?? preset?.baseUrl ?? '';
      // What a server at another address speaks is not the preset's to say.
      const usual = settings.base_url ? undefined : preset?.protocols;
      return {
        protocols: speaking(protocols, settings.protocols ?? usual),
        url: below(baseUrl),
        testUrl: baseUrl + (preset?.testPath ?? '/models'),
        headers: () => bearer(settings.raw_key),
      };
    },
  };
}

/** The model is the name of a deployment. With no `api_version`, the v1 API is used. */
const azure: Kind = {
  requires: ['raw_key', 'base_url'],
  takes: ['api_version', 'protocols'],
  reach(settings) {
    const root = `${settings.base_url?.replace(/\/openai(\/v1)?$/, '')}/openai`;
    const version = settings.api_version;
    const urlOf = (path: string, scope = '') =>
      version ? `${root}${scope}${path}?api-version=${version}` : `${root}/v1${path}`;
    return {
      protocols: speaking(
        [openAiChat, openAiResponses, openAiEmbeddings, openAiCompaction, openAiCompletions],
        settings.protocols,
      ),
      url({ protocol, model, stream }) {
        const path = protocol.path(model, stream);
        // The dated API has no compaction.
        if (protocol === openAiCompaction) return `${root}/v1${path}`;
        return urlOf(path, protocol === openAiResponses ? '' : `/deployments/${encodeURIComponent(model)}`);
      },
      testUrl: urlOf('/models'),
      headers: (caller) => ({ ...apiHeaders(caller, 'openai-'), 'api-key': settings.raw_key ?? '' }),
    };
  },
};

/** With an `access_key_id`, the key is its secret and requests are signed. Otherwise it is a Bedrock API key. */
const bedrock: Kind = {
  requires: ['raw_key', 'region'],
  takes: ['region', 'access_key_id', 'session_token'],
  async reach({ raw_key = '', region = '', base_url, access_key_id, session_token }) {
    // AWS's libraries are large, and most installations never need them.
    const [{ bedrockConverse }, { awsSigner }] = await Promise.all([
      import('../bedrock/converse.js'),
      import('../../../platform/aws-signer.js'),
    ]);
    const baseUrl = base_url ?? `https://bedrock-runtime.${region}.amazonaws.com`;
    const sign =
      access_key_id &&
      awsSigner('bedrock', region, {
        accessKeyId: access_key_id,
        secretAccessKey: raw_key,
        sessionToken: session_token,
      });
    return {
      protocols: [bedrockConverse],
      url: below(baseUrl),
      testUrl: `${baseUrl}/async-invoke?maxResults=1`,
      headers: () => (access_key_id ? {} : bearer(raw_key)),
      sign: sign
        ? async ({ url, headers }, body) => ({
            url,
            headers: await sign(body ? 'POST' : 'GET', url, headers, body),
          })
        : undefined,
    };
  },
};

export const KINDS: ReadonlyMap<string, Kind> = new Map([
  ...PROVIDERS.map((provider) => [provider.name, builtIn(provider)] as const),
  ['azure', azure],
  ['bedrock', bedrock],
  ...Object.entries(PRESETS).map(([name, preset]) => [name, compatible(preset, PRESETS_ALSO[name])] as const),
  [ANY_COMPATIBLE, compatible(undefined, [compatibleCompletions, openAiModerations, openAiCompaction])],
]);
