import { sign } from '../signatures.js';
import { HI, assistant, cases, toResponses, user } from './requests.js';

const call = (fields = {}) => ({
  type: 'function_call',
  call_id: 'a',
  name: 'rain',
  arguments: '{}',
  ...fields,
});
const RESULT = { type: 'function_call_output', call_id: 'a', output: 'Wet' };
const said = (...items) => ({ input: [HI, ...items] });
const thought = (encrypted_content) =>
  said({ type: 'reasoning', id: 'rs_1', summary: [], encrypted_content }, call(), RESULT);
const file = (fields) =>
  said(user([{ type: 'input_file', file_data: 'data:application/pdf;base64,AAAA', ...fields }]));
const namespaced = (name) =>
  said({
    type: 'additional_tools',
    role: 'developer',
    tools: [{ type: 'namespace', name: 'sky', description: '', tools: [{ type: 'function', name }] }],
  });

export const RESPONSES = cases(toResponses, [
  ['responses.shape', { stop: ['End'] }, { stop: undefined }],
  ['responses.shape', { max_output_tokens: 15 }, { max_output_tokens: 16 }],
  [
    'responses.shape',
    said(assistant([{ type: 'input_text', text: 'Yes' }])),
    said(assistant([{ type: 'output_text', text: 'Yes' }])),
  ],
  ['responses.no-input', { input: [] }, { previous_response_id: 'resp_1' }],
  ['responses.unanswered-call', said(call()), said(call(), RESULT)],
  ['responses.unasked-result', said(RESULT), { previous_response_id: 'resp_1' }],
  ['responses.item-id', said(call({ id: 'toolu_1' }), RESULT), said(call({ id: 'fc_1' }), RESULT)],
  ['responses.repeated-item', said({ id: 'msg_1' }, { id: 'msg_1' }), said({ id: 'msg_1' }, { id: 'msg_2' })],
  ['openai.call-name', said(call({ name: 'sky.rain' }), RESULT), said(call({ namespace: 'sky' }), RESULT)],
  ['responses.file-name', file({}), file({ filename: 'a.pdf' })],
  ['responses.unstored-reasoning', { store: false, ...thought(null) }, thought('any')],
  [
    'responses.encrypted-content',
    { signed: true, ...thought(sign('anthropic', 'rs_1')) },
    thought(sign('openai', 'rs_1')),
  ],
  [
    'responses.encrypted-content',
    { signed: true, ...thought(sign('openai', 'rs_2')) },
    thought(sign('openai', 'rs_1')),
  ],
  ['responses.tool-search', { model: 'gpt-5.2', tools: [{ type: 'tool_search' }] }, { model: 'gpt-5.4' }],
  ['openai.name', namespaced('a.b'), namespaced('a_b')],
  [
    'openai.effort',
    { model: 'gpt-5.5-pro', reasoning: { effort: 'low' } },
    { reasoning: { effort: 'medium' } },
  ],
  [
    'openai.json-word',
    { text: { format: { type: 'json_object' } }, instructions: 'Answer in JSON' },
    said(user('In JSON')),
  ],
]);
