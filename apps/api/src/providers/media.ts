import { isJsonObject, type JsonObject } from '#evidence';

/** What a payload holds or points to, other than text. */
export interface Media {
  images: number;
  /** The length of the inline images, whose cost does not depend on it. */
  imageCharacters: number;
  /** The length of the inline audio. */
  audioCharacters: number;
  /** It holds or names a document or a video, which may be any number of tokens long. */
  hasDocuments: boolean;
}

/** Their members are the caller's own JSON, which a model reads as text however much it looks like media. */
const FREE_FORM = new Set(['tools', 'input', 'args', 'response', 'metadata', 'schema', 'parameters']);
const IMAGE_TYPES = new Set<unknown>(['image', 'image_url', 'input_image']);
const DOCUMENT_TYPES = new Set<unknown>(['document', 'file', 'input_file', 'video_url', 'container_upload']);

const lengthOf = (value: unknown) => (typeof value === 'string' ? value.length : 0);
const member = (value: unknown, name: string) => (isJsonObject(value) ? value[name] : undefined);

/** Notes a content part of any protocol, and says whether it was media. */
function notePart(part: JsonObject, media: Media): boolean {
  const inline = part.inlineData ?? part.inline_data;
  const blob = inline ?? part.fileData ?? part.file_data;
  const mediaType = String(member(blob, 'mimeType') ?? member(blob, 'mime_type'));
  if (IMAGE_TYPES.has(part.type) || mediaType.startsWith('image/')) {
    const data = member(inline ?? part.source, 'data') ?? member(part.image_url, 'url') ?? part.image_url;
    media.images++;
    media.imageCharacters += lengthOf(data);
  } else if (part.type === 'input_audio' || (inline && mediaType.startsWith('audio/'))) {
    media.audioCharacters += lengthOf(member(inline ?? part.input_audio, 'data'));
  } else if (DOCUMENT_TYPES.has(part.type) || isJsonObject(blob)) {
    media.hasDocuments = true;
  } else {
    return false;
  }
  return true;
}

function visit(value: unknown, media: Media): void {
  if (Array.isArray(value)) {
    for (const item of value) if (!(isJsonObject(item) && notePart(item, media))) visit(item, media);
  } else if (isJsonObject(value)) {
    for (const name in value) {
      const isConversation = name === 'input' && Array.isArray(value[name]) && value.type === undefined;
      if (isConversation || !FREE_FORM.has(name)) visit(value[name], media);
    }
  }
}

/** Finds the media of a payload in any protocol, without reading its text. */
export function findMedia(payload: JsonObject): Media {
  const media = { images: 0, imageCharacters: 0, audioCharacters: 0, hasDocuments: false };
  visit(payload, media);
  return media;
}
