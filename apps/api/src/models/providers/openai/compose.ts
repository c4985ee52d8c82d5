import type { Upload } from '../multipart.js';
import { assetsOf, cannotCarry, inlineData, textsOf, type Asset, type Composer, type Task } from '../task.js';

const dataUrl = (asset: Asset) => `data:${asset.mediaType};base64,${inlineData(asset)}`;
const promptOf = ({ turns }: Task) => textsOf(turns).join('\n\n');

function toUpload(field: string, asset: Asset): Upload {
  const { filename, mediaType } = asset;
  return { field, filename, mediaType, bytes: Buffer.from(inlineData(asset), 'base64') };
}

function toPart(part: string | Asset) {
  if (typeof part === 'string') return { type: 'text', text: part };
  switch (part.kind) {
    case 'image':
      return {
        type: 'image_url',
        image_url: { url: 'url' in part.source ? part.source.url : dataUrl(part) },
      };
    case 'audio': {
      const format = part.mediaType.includes('wav') ? 'wav' : 'mp3';
      return { type: 'input_audio', input_audio: { data: inlineData(part), format } };
    }
    case 'file':
      return { type: 'file', file: { filename: part.filename, file_data: dataUrl(part) } };
    case 'video':
      throw cannotCarry(part);
  }
}

export const composeChat: Composer = ({ turns, temperature, topP }) => ({
  payload: {
    messages: turns.map(({ role, parts }) => ({
      role,
      content: parts.length === 1 && typeof parts[0] === 'string' ? parts[0] : parts.map(toPart),
    })),
    temperature,
    top_p: topP,
  },
});

export const composeEmbeddings: Composer = ({ turns }) => ({ payload: { input: textsOf(turns) } });

export const composeImages: Composer = (task) => ({
  payload: { prompt: promptOf(task), ...task.imageOptions },
});

export const composeImageEdits: Composer = (task, facts) => ({
  ...composeImages(task, facts),
  uploads: [
    ...assetsOf(task.turns).map((asset, _index, all) =>
      toUpload(all.length > 1 ? 'image[]' : 'image', asset),
    ),
    ...(task.mask ? [toUpload('mask', task.mask)] : []),
  ],
});

export const composeSpeech: Composer = (task) => ({ payload: { input: promptOf(task), voice: 'alloy' } });

export const composeTranscription: Composer = (task) => ({
  payload: { prompt: promptOf(task) || undefined, temperature: task.temperature },
  uploads: assetsOf(task.turns).map((asset) => toUpload('file', asset)),
});
