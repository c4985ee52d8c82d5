import { expect, test } from 'vitest';
import { factsFrom } from '../../budgets/catalogue/facts.js';
import { JsonDocument } from '../../platform/http/json-document.js';
import { composeMessages } from './anthropic/compose.js';
import { anthropicMessages } from './anthropic/messages.js';
import { composeGenerate } from './gemini/compose.js';
import { geminiGenerate } from './gemini/generate.js';
import { openAiChat } from './openai/chat.js';
import { composeChat } from './openai/compose.js';

const asset = (kind, mediaType, source) => ({ kind, mediaType, filename: 'a', source });

const TASK = {
  operation: 'understand.image',
  temperature: 0.5,
  topP: 0.9,
  turns: [
    { role: 'system', parts: ['Be brief.'] },
    {
      role: 'user',
      parts: [
        'What are these?',
        asset('image', 'image/png', { base64: 'AAAA' }),
        asset('image', 'image/png', { url: 'https://example.test/a.png' }),
        asset('file', 'application/pdf', { base64: 'AAAA' }),
      ],
    },
  ],
};

test.each([
  [openAiChat, composeChat],
  [anthropicMessages, composeMessages],
  [geminiGenerate, composeGenerate],
])('inspection recognises all of a task that is worded for $name', (protocol, composer) => {
  const payload = JsonDocument.parse(JSON.stringify(composer(TASK, factsFrom({})).payload));

  expect(protocol.inspect(payload, []).contents).toMatchObject({
    images: 2,
    documentCharacters: 4,
    unknown: [],
  });
});
