import { assistant, cases, many, object, toBedrock, user } from './requests.js';

const HAIKU = 'us.anthropic.claude-haiku-4-5-20251001-v1:0';
const HI = user([{ text: 'Hi' }]);

const tools = (fields = {}) => ({
  toolConfig: { tools: [{ toolSpec: { name: 'rain', inputSchema: { json: object() }, ...fields } }] },
});
const loop = (toolUseId = 'a', answered = toolUseId, before = [], text = 'Wet') => ({
  messages: [
    HI,
    assistant([...before, { toolUse: { toolUseId, name: 'rain', input: {} } }]),
    user([{ toolResult: { toolUseId: answered, content: [{ text }] } }]),
  ],
});
const asked = (...blocks) => ({ messages: [user(blocks)] });
const document = (name) => ({ document: { name, format: 'pdf', source: { bytes: 'AAAA' } } });
const points = (count) => ({
  system: many(count, () => [{ text: 'A' }, { cachePoint: { type: 'default' } }]).flat(),
});
const BUDGET = { additionalModelRequestFields: { thinking: { type: 'enabled', budget_tokens: 1024 } } };

export const BEDROCK = cases(toBedrock, [
  ['bedrock.shape', { inferenceConfig: { topK: 5 } }, { inferenceConfig: { topP: 0.5 } }],
  ['bedrock.shape', { inferenceConfig: { temperature: 1.1 } }, { inferenceConfig: { temperature: 1 } }],
  ['bedrock.shape', tools({ description: '' }), tools()],
  ['bedrock.shape', tools({ name: 'a'.repeat(65) }), tools({ name: 'a'.repeat(64) })],
  ['bedrock.shape', { ...tools(), ...loop('a|b') }, loop('functions.rain:0')],
  ['bedrock.shape', asked({ text: 'Hi' }, document('a.pdf')), asked({ text: 'Hi' }, document('a (pdf)'))],
  ['bedrock.first-turn', { messages: [assistant([{ text: 'Yes' }]), HI] }, { messages: [HI] }],
  ['bedrock.alternation', { messages: [HI, HI] }, asked({ text: 'Hi' }, { text: 'Hi' })],
  ['bedrock.blank-text', asked({ text: '\n\n' }), asked({ text: '\n.' })],
  ['bedrock.empty-result', { ...tools(), ...loop('a', 'a', [], '') }, loop()],
  ['bedrock.tool-config', loop(), tools()],
  ['bedrock.pairing', { ...tools(), ...loop('a', 'b') }, loop()],
  ['bedrock.document-text', asked(document('a')), asked(document('a'), { text: 'Hi' })],
  [
    'bedrock.repeated-document',
    asked({ text: 'Hi' }, document('a'), document('a')),
    asked({ text: 'Hi' }, document('a'), document('b')),
  ],
  [
    'claude.sampling',
    { model: 'global.anthropic.claude-opus-5-5', inferenceConfig: { temperature: 0.5 } },
    { model: HAIKU },
  ],
  ['claude.mark-count', { model: HAIKU, ...points(5) }, points(4)],
  [
    'claude.thinking-first',
    { model: HAIKU, ...tools(), ...BUDGET, ...loop() },
    loop('a', 'a', [{ reasoningContent: { reasoningText: { text: 'Hm.', signature: 'any' } } }]),
  ],
]);
