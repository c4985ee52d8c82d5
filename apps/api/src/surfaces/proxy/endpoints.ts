import type { JsonObject } from '#evidence';
import { googleDialect, openAiDialect, type Dialect } from '../../models/providers/dialects.js';
import { openAiCompaction } from '../../models/providers/openai/compaction.js';
import { openAiCompletions } from '../../models/providers/openai/completions.js';
import { openAiInputTokens } from '../../models/providers/openai/input-tokens.js';
import { openAiModerations } from '../../models/providers/openai/moderations.js';
import type { Protocol } from '../../models/providers/protocol.js';
import type { Provider } from '../../models/providers/provider.js';
import { ApiError } from '../../platform/errors.js';
import type { JsonDocument } from '../../platform/http/json-document.js';

/** What a native sub-path asks for. */
export interface Endpoint {
  protocol: Protocol;
  /** What the path says in place of the body, in a protocol that puts it there. */
  inPath?: { model: string; stream: boolean };
}

/** A body's members, with the model that its path or its protocol gives it. */
export function addressed({ value }: JsonDocument, endpoint: Endpoint | undefined): JsonObject {
  if (endpoint?.inPath) return { ...value, ...endpoint.inPath };
  const model = endpoint?.protocol.defaultModel;
  return model && value.model == null ? { ...value, model } : value;
}

/** OpenAI's clients may call these at any provider that copies it. One that lacks them is then named as the cause. */
const OPENAI_CLIENTS_CALL = [openAiInputTokens, openAiCompaction, openAiCompletions, openAiModerations];

const withoutVersion = (path: string) => path.replace(/^\/?(v1(beta)?\/)?/, '').replace(/\?.*/, '');

/** Google's shape has no place for Keel's error code, so it is kept to the paths that Google's clients call. */
export function dialectOf({ protocols: [{ dialect }] }: Provider, nativePath: boolean): Dialect {
  return dialect === googleDialect && !nativePath ? openAiDialect : dialect;
}

/** Matches a sub-path against the paths that the provider's protocols would call, so that no other is open. */
export function endpointAt(provider: Provider, subPath: string): Endpoint {
  const path = withoutVersion(subPath);
  const [, model, method] = /^models\/([^/]+):(\w+)$/.exec(path) ?? [];
  const wanted = model ? `models/_:${method}` : path;
  const { protocols } = provider;
  const others = protocols[0].dialect === openAiDialect ? OPENAI_CLIENTS_CALL : [];
  for (const protocol of [...protocols, ...others]) {
    const stream = [false, true].find((each) => withoutVersion(protocol.path('_', each)) === wanted);
    if (stream !== undefined) return { protocol, inPath: model ? { model, stream } : undefined };
  }
  throw new ApiError(
    404,
    'not_found',
    `/${subPath.slice(0, 200)} is not proxied, because Keel cannot meter it.`,
  );
}
