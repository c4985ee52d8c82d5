import { invalidRequest } from '../../platform/errors.js';
import type { Media } from './neutral.js';
import { Untranslatable } from './untranslatable.js';

const DATA_URL_HEAD = /^data:([\w.+-]+\/[\w.+-]+)(?:;[^,;]{1,100}){0,5};base64,/i;

export function kindOf(mediaType: string, at: string): Media['kind'] {
  if (mediaType.startsWith('image/')) return 'image';
  if (mediaType.startsWith('audio/')) return 'audio';
  if (mediaType === 'application/pdf') return 'document';
  throw new Untranslatable(at, `a file of type ${mediaType.slice(0, 100)}`);
}

export function sourceOf(url: string, at: string): Media['source'] {
  if (/^https?:/i.test(url)) return { url };
  const [head, mediaType] = DATA_URL_HEAD.exec(url) ?? [];
  if (!head || !mediaType) throw invalidRequest(at, 'expected an http URL, or a data URL in base64');
  return { mediaType: mediaType.toLowerCase(), base64: url.slice(head.length) };
}

export function urlOf({ source }: Media): string {
  return 'url' in source ? source.url : `data:${source.mediaType};base64,${source.base64}`;
}

/** Keel fetches no URL that a caller names, so a provider that needs the bytes must be given them. */
export function bytesOf({ source, at }: Media): { mediaType: string; base64: string } {
  if ('url' in source) throw new Untranslatable(at, 'a file given by URL');
  return source;
}
