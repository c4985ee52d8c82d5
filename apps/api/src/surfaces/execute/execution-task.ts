import type { z } from 'zod';
import type { Operation } from '../../models/providers/protocol.js';
import { assetsOf, textsOf, type Asset, type Task, type Turn } from '../../models/providers/task.js';
import { invalidRequest } from '../../platform/errors.js';
import type { assetSchema, inputSchema, TaskFields } from './execution-request.js';

const MEDIA_TYPES = { image: 'image/png', audio: 'audio/mpeg', video: 'video/mp4', file: 'application/pdf' };

/** What each operation must be given, and whether it can take assets of other kinds beside. */
const INPUTS: Record<Operation, { needs: ('text' | Asset['kind'])[]; open?: true }> = {
  'generate.text': { needs: [], open: true },
  'understand.image': { needs: ['image'], open: true },
  'embed.text': { needs: ['text'] },
  'transcribe.audio': { needs: ['audio'] },
  'generate.image': { needs: ['text'] },
  'edit.image': { needs: ['text', 'image'] },
  'generate.audio': { needs: ['text'] },
};

function toAsset(given: z.infer<typeof assetSchema>, kind: Asset['kind'], field: string): Asset {
  const content = given[given.source];
  const at = `${field}.${given.source}`;
  if (!content) throw invalidRequest(at, 'is required');
  const [prefix = '', inlineType] = /^data:([\w.+-]+\/[\w.+-]+);base64,/.exec(content) ?? [];
  const mediaType = given.mime_type ?? inlineType ?? MEDIA_TYPES[kind];
  // Providers tell a file's format by its extension.
  const filename = given.filename ?? `${kind}.${mediaType.replace(/^.*\/(x-)?/, '')}`;
  const asset = { kind, field, mediaType, filename };
  if (given.source === 'url' && !prefix) {
    if (!URL.canParse(content)) throw invalidRequest(at, 'expected a URL');
    return { ...asset, source: { url: content } };
  }
  // Tools such as base64(1) break their output into lines.
  const base64 = content.slice(prefix.length).replace(/\s+/g, '');
  if (/[^\w+/=-]/.test(base64)) throw invalidRequest(at, 'is not base64');
  return { ...asset, source: { base64 } };
}

function toPart({ type, text, json, asset }: z.infer<typeof inputSchema>, field: string): string | Asset {
  if (type === 'text' || type === 'json') {
    const part = type === 'text' ? text : (JSON.stringify(json) as string | undefined);
    if (part == null) throw invalidRequest(`${field}.${type}`, 'is required');
    return part;
  }
  if (!asset) throw invalidRequest(`${field}.asset`, 'is required');
  return toAsset(asset, type === 'binary' ? 'file' : type, `${field}.asset`);
}

function turnsOf({ messages, inputs }: TaskFields): Turn[] {
  const roleOf = (role: Turn['role'] | 'developer') => (role === 'developer' ? 'system' : role);
  if (messages && !inputs)
    return messages.map(({ role, content }) => ({ role: roleOf(role), parts: [content] }));
  if (messages || !inputs) throw invalidRequest('messages', 'give exactly one of messages and inputs');
  const turns: Turn[] = [];
  for (const [index, input] of inputs.entries()) {
    const [role, part, last] = [
      roleOf(input.role ?? 'user'),
      toPart(input, `inputs[${index}]`),
      turns.at(-1),
    ];
    if (role === 'system' && typeof part !== 'string')
      throw invalidRequest(`inputs[${index}].role`, 'a system input must be text');
    if (last?.role === role) last.parts.push(part);
    else turns.push({ role, parts: [part] });
  }
  return turns;
}

function assertSuited(operation: Operation, turns: Turn[]): void {
  const { needs, open } = INPUTS[operation];
  const assets = assetsOf(turns);
  const given = [...assets.map(({ kind }) => kind), ...(textsOf(turns).length > 0 ? ['text'] : [])];
  const missing = needs.find((kind) => !given.includes(kind));
  if (missing) throw invalidRequest('inputs', `${operation} needs an input of type ${missing}`);
  const unused = open ? undefined : assets.find(({ kind }) => !needs.includes(kind));
  if (unused) throw invalidRequest(unused.field, `${operation} takes no ${unused.kind}`);
}

/** Checks that a request's inputs suit its operation, so that none is dropped without a word. */
export function toTask(fields: TaskFields): Task {
  const { operation, parameters, mask, image_options } = fields;
  const turns = turnsOf(fields);
  assertSuited(operation, turns);
  if (fields.mode === 'stream' && !INPUTS[operation].open)
    throw invalidRequest('mode', `${operation} is not streamed`);
  if (mask && operation !== 'edit.image') throw invalidRequest('mask', 'is only for edit.image');
  if (image_options && operation !== 'edit.image' && operation !== 'generate.image')
    throw invalidRequest('image_options', 'is only for generate.image and edit.image');
  return {
    operation,
    turns,
    maxOutputTokens: parameters?.max_output_tokens ?? undefined,
    temperature: parameters?.temperature ?? undefined,
    topP: parameters?.top_p ?? undefined,
    mask: mask ? toAsset(mask, 'image', 'mask') : undefined,
    imageOptions: image_options ?? undefined,
  };
}
