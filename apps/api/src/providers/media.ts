import { isJsonObject, type JsonObject } from '#evidence';
import { textAt } from './reply-fields.js';

/** What a payload holds or points to, other than text. */
export interface Media {
  images: number;
  /** The length of the inline images, whose cost does not depend on it. */
  imageCharacters: number;
  /** The length of the inline audio. */
  audioCharacters: number;
  /** The length of the inline documents and videos. */
  documentCharacters: number;
  /** It holds or names a document or a video, which may be any number of tokens long. */
  hasDocuments: boolean;
}

/** Their members are the caller's own JSON, which a model reads as text however much it looks like media. */
const FREE_FORM = new Set([
  'tools',
  'input',
  'args',
  'response',
  'metadata',
  'schema',
  'parameters',
  'json',
  'toolConfig',
]);
const IMAGE_TYPES = new Set<unknown>(['image', 'image_url', 'input_image']);
/** A document that is given as text, and so is as long as it looks. */
const PLAIN_SOURCES = new Set<unknown>(['text', 'content']);
const DOCUMENT_TYPES = new Set<unknown>(['document', 'file', 'input_file', 'video_url', 'container_upload']);

const member = (value: unknown, name: string) => (isJsonObject(value) ? value[name] : undefined);

/** The base64 or the URL that a content part of any protocol carries. */
function contentOf(part: JsonObject): unknown {
  const holder = part.inlineData ?? part.inline_data ?? part.source ?? part.input_audio ?? part.file;
  // Bedrock names a part by its only key, and not by a type.
  const converse = member(part.image ?? part.audio ?? part.document ?? part.video, 'source');
  return (
    member(holder, 'data') ??
    member(holder ?? part, 'file_data') ??
    member(converse, 'bytes') ??
    member(part.image_url, 'url') ??
    part.image_url
  );
}

function kindOf(part: JsonObject): 'image' | 'audio' | 'document' | undefined {
  const inline = part.inlineData ?? part.inline_data;
  const blob = inline ?? part.fileData ?? part.file_data;
  const mediaType = textAt(member(blob, 'mimeType') ?? member(blob, 'mime_type'));
  if (IMAGE_TYPES.has(part.type) || mediaType.startsWith('image/') || member(part.image, 'source'))
    return 'image';
  if (
    part.type === 'input_audio' ||
    (inline && mediaType.startsWith('audio/')) ||
    member(part.audio, 'source')
  )
    return 'audio';
  if (PLAIN_SOURCES.has(member(part.source, 'type'))) return undefined;
  return DOCUMENT_TYPES.has(part.type) || isJsonObject(blob ?? part.document ?? part.video)
    ? 'document'
    : undefined;
}

function notePart(part: JsonObject, media: Media): void {
  const kind = kindOf(part);
  if (!kind) return;
  media[`${kind}Characters`] += textAt(contentOf(part)).length;
  if (kind === 'image') media.images++;
  if (kind === 'document') media.hasDocuments = true;
}

function visit(value: unknown, media: Media): void {
  if (Array.isArray(value)) {
    for (const item of value) {
      if (isJsonObject(item)) notePart(item, media);
      // Even inside a part: a turn that calls itself an image must not hide the images in it.
      visit(item, media);
    }
  } else if (isJsonObject(value)) {
    for (const name in value) {
      const isConversation = name === 'input' && Array.isArray(value[name]) && value.type === undefined;
      if (isConversation || !FREE_FORM.has(name)) visit(value[name], media);
    }
  }
}

/** Finds the media of a payload in any protocol, without reading its text. */
export function findMedia(payload: JsonObject): Media {
  const media = {
    images: 0,
    imageCharacters: 0,
    audioCharacters: 0,
    documentCharacters: 0,
    hasDocuments: false,
  };
  visit(payload, media);
  return media;
}
