import { textsOf, type Asset, type Composer } from '../task.js';

/** Gemini has no endpoint for transcription: it is asked for in words. */
const TRANSCRIBE = 'Transcribe this audio. Answer with the transcript alone.';

function toPart(part: string | Asset) {
  if (typeof part === 'string') return { text: part };
  const { source, mediaType: mimeType } = part;
  return 'url' in source
    ? { fileData: { mimeType, fileUri: source.url } }
    : { inlineData: { mimeType, data: source.base64 } };
}

export const composeGenerate: Composer = ({ operation, turns, temperature, topP }) => {
  const instructions = [
    ...(operation === 'transcribe.audio' ? [TRANSCRIBE] : []),
    ...textsOf(turns.filter(({ role }) => role === 'system')),
  ];
  return {
    payload: {
      systemInstruction: instructions.length > 0 ? { parts: instructions.map(toPart) } : undefined,
      contents: turns
        .filter(({ role }) => role !== 'system')
        .map(({ role, parts }) => ({ role: role === 'user' ? 'user' : 'model', parts: parts.map(toPart) })),
      generationConfig: (temperature ?? topP) === undefined ? undefined : { temperature, topP },
    },
  };
};

export const composeBatchEmbed: Composer = ({ turns }) => ({
  payload: { requests: textsOf(turns).map((text) => ({ content: { parts: [{ text }] } })) },
});
