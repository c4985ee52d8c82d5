/** What a model can be asked to do. */
export const OPERATIONS = [
  'generate.text',
  'embed.text',
  'understand.image',
  'transcribe.audio',
  'generate.image',
  'edit.image',
  'generate.audio',
] as const;
