import type { JsonObject } from '#evidence';
import type { ModelFacts } from '../../budgets/prices.js';
import { invalidRequest } from '../../platform/errors.js';
import type { Upload } from './multipart.js';
import type { Operation } from './protocol.js';

export interface Asset {
  kind: 'image' | 'audio' | 'video' | 'file';
  /** Where the caller gave it. */
  field: string;
  mediaType: string;
  filename: string;
  source: { base64: string } | { url: string };
}

export interface Turn {
  role: 'system' | 'user' | 'assistant';
  parts: (string | Asset)[];
}

/** An operation in no provider's words. */
export interface Task {
  operation: Operation;
  turns: Turn[];
  maxOutputTokens?: number;
  temperature?: number;
  topP?: number;
  mask?: Asset;
  imageOptions?: JsonObject;
}

/** Words a task in one protocol. The model, the cap and the stream flag are added afterwards. */
export type Composer = (task: Task, facts: ModelFacts) => { payload: JsonObject; uploads?: Upload[] };

export const textsOf = (turns: Turn[]) =>
  turns.flatMap(({ parts }) => parts.filter((part) => typeof part === 'string'));
export const assetsOf = (turns: Turn[]) =>
  turns.flatMap(({ parts }) => parts.filter((part) => typeof part !== 'string'));

export const cannotCarry = ({ field, kind }: Asset) =>
  invalidRequest(field, `this provider takes no ${kind} here`);

/** The content of an asset that must travel with the request. */
export function inlineData({ source, field }: Asset): string {
  if ('base64' in source) return source.base64;
  throw invalidRequest(field, 'must be given as base64 here, because Keel fetches no URL');
}
