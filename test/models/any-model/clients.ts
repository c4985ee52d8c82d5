// The same tool conversation in each official SDK, written as its own documentation would have it.
import Anthropic from '@anthropic-ai/sdk';
import { GoogleGenAI } from '@google/genai';
import OldAnthropic from 'anthropic-sdk-0';
import OpenAI from 'openai';

const SYSTEM = 'Be brief.';
const QUESTION = 'What is the weather, and the time?';
const RESULTS = { weather: 'sunny', clock: 'noon' };
const TOOLS = [
  {
    name: 'weather',
    description: 'Looks outside.',
    schema: { type: 'object', properties: { city: { type: 'string' } } },
  },
  { name: 'clock', description: 'Tells the time.', schema: { type: 'object', properties: {} } },
];

export const openAi = ({ url, token }) => new OpenAI({ baseURL: `${url}/v1`, apiKey: token, maxRetries: 0 });
export const anthropic = ({ url, token }, Sdk = Anthropic) =>
  new Sdk({ baseURL: url, apiKey: token, maxRetries: 0 });
export const google = ({ url, token }) =>
  new GoogleGenAI({ apiKey: token, vertexai: false, httpOptions: { baseUrl: url } });

function chat(client, model, streamed) {
  const { completions } = openAi(client).chat;
  const tools = TOOLS.map(({ schema, ...tool }) => ({
    type: 'function',
    function: { ...tool, parameters: schema },
  }));
  const messages = [
    { role: 'system', content: SYSTEM },
    { role: 'user', content: QUESTION },
  ];
  return async () => {
    const request = { model, messages, tools, reasoning_effort: 'low' };
    const { choices, usage } = await (streamed
      ? completions.stream({ ...request, stream_options: { include_usage: true } }).finalChatCompletion()
      : completions.create(request));
    const { message, finish_reason } = choices[0];
    const calls = message.tool_calls ?? [];
    messages.push(
      message,
      ...calls.map((call) => ({ role: 'tool', tool_call_id: call.id, content: RESULTS[call.function.name] })),
    );
    return {
      thought: message.reasoning_content ?? '',
      text: message.content,
      calls: calls.map((call) => [call.function.name, JSON.parse(call.function.arguments)]),
      endedWell: finish_reason === (calls.length > 0 ? 'tool_calls' : 'stop'),
      tokens: [usage.prompt_tokens, usage.completion_tokens],
    };
  };
}

function responses(client, model, streamed) {
  const sdk = openAi(client).responses;
  const tools = TOOLS.map(({ schema, ...tool }) => ({
    type: 'function',
    ...tool,
    parameters: schema,
    strict: false,
  }));
  const input = [{ role: 'user', content: QUESTION }];
  return async () => {
    const request = {
      model,
      instructions: SYSTEM,
      input,
      tools,
      reasoning: { effort: 'low', summary: 'auto' },
    };
    const { output, output_text, status, usage } = await (streamed
      ? sdk.stream(request).finalResponse()
      : sdk.create(request));
    const calls = output.filter(({ type }) => type === 'function_call');
    input.push(
      ...output,
      ...calls.map(({ call_id, name }) => ({ type: 'function_call_output', call_id, output: RESULTS[name] })),
    );
    return {
      thought: output.map(({ summary }) => summary?.[0]?.text).join(''),
      text: output_text,
      calls: calls.map((call) => [call.name, JSON.parse(call.arguments)]),
      endedWell: status === 'completed',
      tokens: [usage.input_tokens, usage.output_tokens],
    };
  };
}

const messagesIn = (Sdk) => (client, model, streamed) => {
  const sdk = anthropic(client, Sdk).messages;
  const tools = TOOLS.map(({ schema, ...tool }) => ({ ...tool, input_schema: schema }));
  const messages = [{ role: 'user', content: QUESTION }];
  return async () => {
    const thinking = { type: 'enabled', budget_tokens: 2000 };
    const request = { model, max_tokens: 4000, system: SYSTEM, messages, tools, thinking };
    const { content, stop_reason, usage } = await (streamed
      ? sdk.stream(request).finalMessage()
      : sdk.create(request));
    const calls = content.filter(({ type }) => type === 'tool_use');
    const results = calls.map(({ id, name }) => ({
      type: 'tool_result',
      tool_use_id: id,
      content: RESULTS[name],
    }));
    messages.push({ role: 'assistant', content }, { role: 'user', content: results });
    return {
      thought: content.map((block) => block.thinking).join(''),
      text: content.map((block) => block.text).join(''),
      calls: calls.map(({ name, input }) => [name, input]),
      endedWell: stop_reason === (calls.length > 0 ? 'tool_use' : 'end_turn'),
      tokens: [usage.input_tokens, usage.output_tokens],
    };
  };
};

function gemini(client, model, streamed) {
  const functionDeclarations = TOOLS.map(({ schema, ...tool }) => ({
    ...tool,
    parameters: structuredClone(schema),
  }));
  const thinkingConfig = { thinkingBudget: 2000, includeThoughts: true };
  const config = { systemInstruction: SYSTEM, tools: [{ functionDeclarations }], thinkingConfig };
  const session = google(client).chats.create({ model, config });
  let message = [{ text: QUESTION }];
  return async () => {
    const chunks = [];
    if (streamed) for await (const chunk of await session.sendMessageStream({ message })) chunks.push(chunk);
    else chunks.push(await session.sendMessage({ message }));
    const parts = chunks.flatMap(({ candidates }) => candidates[0].content.parts);
    const calls = parts.flatMap((part) => part.functionCall ?? []);
    const { candidates, usageMetadata } = chunks.at(-1);
    message = calls.map(({ name }) => ({ functionResponse: { name, response: { output: RESULTS[name] } } }));
    return {
      thought: parts.map((part) => (part.thought ? part.text : '')).join(''),
      text: parts.map((part) => (part.thought ? '' : part.text)).join(''),
      calls: calls.map(({ name, args }) => [name, args]),
      endedWell: candidates[0].finishReason === 'STOP',
      tokens: [usageMetadata.promptTokenCount, usageMetadata.candidatesTokenCount],
    };
  };
}

/** `start(client, model, streamed)` gives a function that takes the next turn and reports what the SDK made of it. */
export const SDKS = [
  { sdk: 'OpenAI chat', speaks: 'chat', start: chat },
  { sdk: 'OpenAI Responses', speaks: 'responses', start: responses },
  { sdk: 'Anthropic 1.x', speaks: 'anthropic', start: messagesIn(Anthropic) },
  { sdk: 'Anthropic 0.x', speaks: 'anthropic', start: messagesIn(OldAnthropic) },
  { sdk: 'Google GenAI', speaks: 'gemini', start: gemini },
];
