// Each client library behind one small interface: `ask`, `stream`, and `useTool`, which takes two turns.
import { createAnthropic } from '@ai-sdk/anthropic';
import { createGoogleGenerativeAI } from '@ai-sdk/google';
import { createOpenAI } from '@ai-sdk/openai';
import { ChatAnthropic } from '@langchain/anthropic';
import { ChatOpenAI } from '@langchain/openai';
import { generateText, stepCountIs, streamText, tool } from 'ai';
import { z } from 'zod';

export const MODELS = {
  openai: 'gpt-4o-mini',
  anthropic: 'claude-sonnet-4-6',
  google: 'gemini-2.5-flash',
  xai: 'grok-3-mini',
  meta: 'llama-4-scout',
};

const PROMPT = 'What is the weather in Oslo?';
const ASKED = { role: 'user', content: PROMPT };
const TOOL = { name: 'weather', description: 'Gives the weather' };
const PARAMETERS = { type: 'object', properties: { city: { type: 'string' } }, required: ['city'] };

const weather = ({ city }) => `Sleet in ${city}`;

/** A stand-in's script: it calls the tool if one is offered, and answers once it has the tool's result. */
export function forecaster({ json, bytes }) {
  if (bytes.includes(weather({ city: 'Oslo' }))) return { text: ['Take ', 'a coat'] };
  return json.tools
    ? { toolCalls: [{ id: 'call_1', name: TOOL.name, arguments: { city: 'Oslo' } }] }
    : { text: ['Hello', ' there'] };
}

export async function collect(items, pick = (item) => item) {
  const picked = [];
  for await (const item of Symbol.asyncIterator in items ? items : await items) picked.push(pick(item));
  return picked.filter(Boolean);
}

export function openAiChat(client, model) {
  const create = (messages, fields) => client.chat.completions.create({ model, messages, ...fields });
  const tools = [{ type: 'function', function: { ...TOOL, parameters: PARAMETERS } }];
  return {
    reply: () => create([ASKED]),
    ask: async () => (await create([ASKED])).choices[0].message.content,
    stream: () => collect(create([ASKED], { stream: true }), (chunk) => chunk.choices[0]?.delta.content),
    async useTool() {
      const { message } = (await create([ASKED], { tools })).choices[0];
      const [{ id, function: called }] = message.tool_calls;
      const result = { role: 'tool', tool_call_id: id, content: weather(JSON.parse(called.arguments)) };
      return (await create([ASKED, message, result], { tools })).choices[0].message.content;
    },
  };
}

export function openAiResponses(client, model) {
  const create = (input, fields) => client.responses.create({ model, input, ...fields });
  const tools = [{ type: 'function', ...TOOL, parameters: PARAMETERS }];
  return {
    reply: () => create(PROMPT),
    ask: async () => (await create(PROMPT)).output_text,
    stream: () => collect(create(PROMPT, { stream: true }), (event) => event.delta),
    async useTool() {
      const [call] = (await create([ASKED], { tools })).output;
      const result = {
        type: 'function_call_output',
        call_id: call.call_id,
        output: weather(JSON.parse(call.arguments)),
      };
      return (await create([ASKED, call, result], { tools })).output_text;
    },
  };
}

export function anthropicMessages(client, model) {
  const request = (messages, fields) => ({ model, max_tokens: 200, messages, ...fields });
  const tools = [{ ...TOOL, input_schema: PARAMETERS }];
  return {
    reply: () => client.messages.create(request([ASKED])),
    ask: async () => (await client.messages.create(request([ASKED]))).content[0].text,
    stream: () => collect(client.messages.stream(request([ASKED])), (event) => event.delta?.text),
    async useTool() {
      const { content } = await client.messages.create(request([ASKED], { tools }));
      const result = { type: 'tool_result', tool_use_id: content[0].id, content: weather(content[0].input) };
      const messages = [ASKED, { role: 'assistant', content }, { role: 'user', content: [result] }];
      return (await client.messages.create(request(messages, { tools }))).content[0].text;
    },
  };
}

export function gemini(client, model) {
  const reply = () => client.models.generateContent({ model, contents: PROMPT });
  return {
    reply,
    ask: async () => (await reply()).text,
    stream: () =>
      collect(client.models.generateContentStream({ model, contents: PROMPT }), (chunk) => chunk.text),
    async useTool() {
      const functionDeclarations = [{ ...TOOL, parametersJsonSchema: PARAMETERS }];
      const chat = client.chats.create({ model, config: { tools: [{ functionDeclarations }] } });
      const [{ name, args }] = (await chat.sendMessage({ message: PROMPT })).functionCalls;
      return (
        await chat.sendMessage({
          message: { functionResponse: { name, response: { output: weather(args) } } },
        })
      ).text;
    },
  };
}

export function vercel(provider, options, name) {
  const model = { openai: createOpenAI, anthropic: createAnthropic, google: createGoogleGenerativeAI }[
    provider
  ](options)(name);
  const tools = { weather: tool({ ...TOOL, inputSchema: z.object({ city: z.string() }), execute: weather }) };
  return {
    ask: async () => (await generateText({ model, prompt: PROMPT })).text,
    stream: () => collect(streamText({ model, prompt: PROMPT }).textStream),
    useTool: async () =>
      (await generateText({ model, prompt: PROMPT, tools, stopWhen: stepCountIs(2) })).text,
  };
}

export function langChain(provider, { baseURL, apiKey }, model) {
  const chat =
    provider === 'openai'
      ? new ChatOpenAI({ model, apiKey, configuration: { baseURL } })
      : new ChatAnthropic({ model, apiKey, anthropicApiUrl: baseURL });
  return {
    ask: async () => (await chat.invoke(PROMPT)).text,
    stream: () => collect(chat.stream(PROMPT), (chunk) => chunk.text),
    async useTool() {
      const bound = chat.bindTools([{ type: 'function', function: { ...TOOL, parameters: PARAMETERS } }]);
      const first = await bound.invoke([ASKED]);
      const [{ id, args }] = first.tool_calls;
      return (await bound.invoke([ASKED, first, { role: 'tool', tool_call_id: id, content: weather(args) }]))
        .text;
    },
  };
}
