// A server with the tools, prompts and resources that the conformance suite's scenarios ask for by name.
import { setTimeout as sleep } from 'node:timers/promises';
import { ProtocolError } from '@modelcontextprotocol/server';
import { said, startMcpUpstream } from '../support/mcp/upstream.js';

const CAPABILITIES_KEY = 'io.modelcontextprotocol/clientCapabilities';

const base64 = (text) => Buffer.from(text).toString('base64');
const IMAGE = { type: 'image', mimeType: 'image/png', data: base64('stands for a picture') };
const AUDIO = { type: 'audio', mimeType: 'audio/wav', data: base64('stands for a sound') };
const text = (words) => ({ type: 'text', text: words });
const embedded = (uri) => ({
  type: 'resource',
  resource: { uri, mimeType: 'text/plain', text: 'Enclosed.' },
});

const described = (table) =>
  Object.fromEntries(
    Object.entries(table).map(([name, entry]) => [
      name,
      { description: `What ${name} stands for`, ...(typeof entry === 'function' ? { run: entry } : entry) },
    ]),
  );

const form = (properties, message = 'Fill this in') => ({
  method: 'elicitation/create',
  params: { message, requestedSchema: { type: 'object', properties } },
});
const STRING = { type: 'string' };
const NAME = form({ name: STRING });
const ROOTS = { method: 'roots/list', params: {} };
const sampling = (prompt) => ({
  method: 'sampling/createMessage',
  params: { messages: [{ role: 'user', content: text(prompt) }], maxTokens: 100 },
});

/** A tool that asks each set of questions in turn, and repeats the answers. */
const asking =
  (...rounds) =>
  async (_, { askAll }) => {
    let answers;
    for (const questions of rounds) answers = await askAll(questions);
    return said(`state-ok: ${JSON.stringify(answers)}`);
  };

const inSteps = (step) => async (_, means) => {
  for (const percent of [0, 50, 100]) {
    await step(percent, means);
    await sleep(50);
  }
  return said('Finished.');
};
const logging = inSteps((percent, { log }) => log('info', `${percent}% done`));

const titled = (...values) => values.map((value) => ({ const: value, title: value.toUpperCase() }));
const CHOICES = { type: 'string', enum: ['option1', 'option2', 'option3'] };

const CONTENT = {
  test_simple_text: () => said('Plain words.'),
  test_image_content: () => ({ content: [IMAGE] }),
  test_audio_content: () => ({ content: [AUDIO] }),
  test_embedded_resource: () => ({ content: [embedded('test://embedded-resource')] }),
  test_multiple_content_types: () => ({ content: [text('Three kinds.'), IMAGE, embedded('test://mixed')] }),
  test_error_handling: () => ({ ...said('It failed, as it should.'), isError: true }),
  test_tool_with_logging: logging,
  test_logging_tool: logging,
  test_tool_with_progress: inSteps((progress, means) => means.progress({ progress, total: 100 })),
};

const QUESTIONS = {
  test_sampling: (args, means) => asking({ reply: sampling(args.prompt) })(args, means),
  test_elicitation: (args, means) =>
    asking({ user: form({ username: STRING, email: STRING }, args.message) })(args, means),
  test_elicitation_sep1034_defaults: asking({
    user: form({
      name: { ...STRING, default: 'John Doe' },
      age: { type: 'integer', default: 30 },
      score: { type: 'number', default: 95.5 },
      status: { ...STRING, enum: ['active', 'inactive', 'pending'], default: 'active' },
      verified: { type: 'boolean', default: true },
    }),
  }),
  test_elicitation_sep1330_enums: asking({
    choices: form({
      untitledSingle: CHOICES,
      titledSingle: { ...STRING, oneOf: titled('value1', 'value2') },
      legacyEnum: { ...STRING, enum: ['opt1', 'opt2'], enumNames: ['First', 'Second'] },
      untitledMulti: { type: 'array', items: CHOICES },
      titledMulti: { type: 'array', items: { anyOf: titled('value1', 'value2') } },
    }),
  }),
  test_streaming_elicitation: asking({ user_name: NAME }),
  test_input_required_result_elicitation: asking({ user_name: NAME }),
  test_input_required_result_sampling: asking({ capital_question: sampling('Name a capital.') }),
  test_input_required_result_list_roots: asking({ client_roots: ROOTS }),
  test_input_required_result_request_state: asking({ confirm: form({ ok: { type: 'boolean' } }) }),
  test_input_required_result_tampered_state: asking({ user_name: NAME }),
  test_input_required_result_multiple_inputs: asking({
    user_name: NAME,
    greeting: sampling('Greet.'),
    client_roots: ROOTS,
  }),
  test_input_required_result_multi_round: asking({ step1: NAME }, { step2: form({ color: STRING }) }),
  test_input_required_result_capabilities(args, means) {
    const can = means.mcpReq.envelope[CAPABILITIES_KEY];
    return asking({
      ...(can.elicitation && { name: NAME }),
      ...(can.sampling && { reply: sampling('Greet.') }),
    })(args, means);
  },
  test_missing_capability(_, { mcpReq }) {
    if (mcpReq.envelope[CAPABILITIES_KEY].sampling) return said('It can sample.');
    throw new ProtocolError(-32021, 'This needs sampling.', { requiredCapabilities: { sampling: {} } });
  },
};

const SCHEMAS = {
  test_header_argument: {
    inputSchema: { type: 'object', properties: { region: { ...STRING, 'x-mcp-header': 'Region' } } },
    run: ({ region }) => said(`In ${region}.`),
  },
  json_schema_2020_12_tool: {
    inputSchema: {
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      type: 'object',
      $defs: { address: { $anchor: 'addressDef', type: 'object', properties: { city: STRING } } },
      properties: { address: { $ref: '#/$defs/address' }, phone: STRING, email: STRING },
      allOf: [{ anyOf: [{ required: ['phone'] }, { required: ['email'] }] }],
      if: { required: ['address'] },
      then: { required: ['phone'] },
      else: { required: ['email'] },
      additionalProperties: false,
    },
    run: () => said('Noted.'),
  },
};

const saying = (...contents) => ({ messages: contents.map((content) => ({ role: 'user', content })) });
const required = (...names) => names.map((name) => ({ name, required: true }));

const PROMPTS = {
  test_simple_prompt: () => saying(text('Begin.')),
  test_prompt_with_arguments: {
    arguments: required('arg1', 'arg2'),
    run: ({ arg1, arg2 }) => saying(text(`Compare ${arg1} with ${arg2}.`)),
  },
  test_prompt_with_embedded_resource: {
    arguments: required('resourceUri'),
    run: ({ resourceUri }) => saying(embedded(resourceUri), text('Sum this up.')),
  },
  test_prompt_with_image: () => saying(IMAGE, text('Describe this.')),
  test_input_required_result_prompt: async (_, { ask }) =>
    saying(text(JSON.stringify(await ask('user_context', form({ context: STRING }))))),
};

const CONTENTS = {
  'test://static-text': { mimeType: 'text/plain', text: 'Fixed words.' },
  'test://static-binary': { mimeType: IMAGE.mimeType, blob: IMAGE.data },
  'test://watched-resource': { mimeType: 'text/plain', text: 'Watched words.' },
};

const METHODS = {
  'completion/complete': ({ argument }) => ({ completion: { values: [`${argument.value}t`] } }),
  'resources/templates/list': () => ({
    resourceTemplates: [{ name: 'data', uriTemplate: 'test://template/{id}/data' }],
  }),
  'resources/read'({ uri }) {
    const id = /^test:\/\/template\/(\w+)\/data$/.exec(uri)?.[1];
    const content = id ? { mimeType: 'application/json', text: JSON.stringify({ id }) } : CONTENTS[uri];
    if (!content) throw new ProtocolError(-32602, 'No such resource.', { uri });
    return { contents: [{ uri, ...content }] };
  },
};

export async function startConformanceFixture(era) {
  const changing = (list, name) => async () => {
    upstream[list][name].description += '!';
    await upstream.changed(list);
    return said('Changed.');
  };
  const triggers = {
    test_trigger_tool_change: changing('tools', 'test_simple_text'),
    test_trigger_prompt_change: changing('prompts', 'test_simple_prompt'),
  };
  const upstream = await startMcpUpstream({
    era,
    tools: described({ ...CONTENT, ...QUESTIONS, ...SCHEMAS, ...triggers }),
    prompts: described(PROMPTS),
    resources: described(Object.fromEntries(Object.keys(CONTENTS).map((uri) => [uri, {}]))),
    methods: METHODS,
  });
  return upstream;
}
