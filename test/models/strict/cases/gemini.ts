import { sign } from '../signatures.js';
import { cases, many, object, toGemini } from './requests.js';

const OLD = 'gemini-2.5-flash';
const user = (...parts) => ({ role: 'user', parts });
const model = (...parts) => ({ role: 'model', parts });
const HI = user({ text: 'Hi' });

const config = (generationConfig) => ({ generationConfig });
const budget = (thinkingBudget) => config({ thinkingConfig: { thinkingBudget } });
const level = (thinkingLevel) => config({ thinkingConfig: { thinkingLevel } });
const declaring = (...functionDeclarations) => ({ tools: [{ functionDeclarations }] });
const TOOLS = declaring({ name: 'rain' });
const taking = (parameters) => declaring({ name: 'rain', parameters });
const field = (schema) => taking({ type: 'OBJECT', properties: { a: schema } });
const functions = (count) => declaring(...many(count, (n) => ({ name: `t${n}` })));
const calling = (functionCallingConfig) => ({ toolConfig: { functionCallingConfig } });
const said = (...contents) => ({ contents });
const call = (thoughtSignature = undefined) => ({ functionCall: { name: 'rain' }, thoughtSignature });
const result = (fields = {}) => ({ functionResponse: { name: 'rain', response: {}, ...fields } });
const loop = (signature = undefined, ...later) => said(HI, model(call(signature)), user(result()), ...later);
const JSON_TYPE = { responseMimeType: 'application/json' };

export const GEMINI = cases(toGemini, [
  ['gemini.shape', config({ max_tokens: 5 }), config({ max_output_tokens: 5 })],
  ['gemini.shape', config({ stopSequences: many(6, String) }), config({ stopSequences: many(5, String) })],
  ['gemini.shape', taking(object()), declaring({ name: 'rain', parametersJsonSchema: object() })],
  ['gemini.shape', field({ type: ['string', 'null'] }), field({ type: 'string', nullable: true })],
  ['gemini.shape', field({ enum: [1] }), field({ enum: ['1'] })],
  ['gemini.shape', said(HI, model(), HI), said(HI, HI)],
  [
    'gemini.budget-or-level',
    config({ thinkingConfig: { thinkingBudget: 512, thinkingLevel: 'LOW' } }),
    level('LOW'),
  ],
  ['gemini.thinking-budget', { model: 'gemini-2.5-pro', ...budget(0) }, budget(128)],
  ['gemini.thinking-budget', { model: OLD, ...budget(24_577) }, budget(24_576)],
  ['gemini.thinking-budget', { model: 'gemini-2.5-flash-lite', ...budget(511) }, budget(0)],
  ['gemini.thinking-budget', { model: 'gemini-4-neon', ...budget(1024) }, level('XHIGH')],
  ['gemini.thinking-level', level('MINIMAL'), { model: 'gemini-3.6-flash' }],
  ['gemini.thinking-level', { model: OLD, ...level('LOW') }, budget(-1)],
  ['gemini.penalties', config({ presencePenalty: 1 }), { model: 'gemini-3-flash-preview' }],
  [
    'gemini.response-schema',
    config({ responseJsonSchema: { type: 'OBJECT' } }),
    config({ responseJsonSchema: { type: 'OBJECT' }, ...JSON_TYPE }),
  ],
  ['gemini.cached-content', { cachedContent: 'cachedContents/a', ...TOOLS }, { tools: undefined }],
  ['gemini.tool-name', declaring({ name: '1st' }), declaring({ name: '_1.s:t' })],
  ['gemini.tool-count', functions(513), functions(512)],
  ['gemini.repeated-tool', declaring({ name: 'a' }, { name: 'a' }), functions(2)],
  ['gemini.parameters', declaring({ name: 'a', parameters: {}, parametersJsonSchema: {} }), taking({})],
  ['gemini.parameters', taking({ type: 'STRING' }), taking({ type: 'OBJECT' })],
  ['gemini.openapi-schema', field({ type: 'ARRAY' }), field({ type: 'ARRAY', items: { type: 'STRING' } })],
  [
    'gemini.allowed-functions',
    { ...TOOLS, ...calling({ mode: 'AUTO', allowedFunctionNames: ['rain'] }) },
    calling({ mode: 'ANY', allowedFunctionNames: ['rain'] }),
  ],
  ['gemini.mode-needs-tools', calling({ mode: 'ANY' }), TOOLS],
  [
    'gemini.tools-with-search',
    { tools: [...TOOLS.tools, { googleSearch: {} }] },
    { toolConfig: { includeServerSideToolInvocations: true } },
  ],
  ['gemini.tools-with-json', { model: OLD, ...TOOLS, ...config(JSON_TYPE) }, { model: 'gemini-3.8-flash' }],
  ['gemini.empty-turn', said(user({ text: '' })), said(user({ text: ' ' }))],
  ['gemini.last-turn', said(HI, model({ text: 'Well' })), { model: 'gemini-3.5-flash' }],
  ['gemini.call-place', said(model(call('any')), user(result())), loop('any')],
  [
    'gemini.unanswered-call',
    said(HI, model(call('any'), call()), user(result())),
    said(HI, model(call('any'), call()), user(result(), result())),
  ],
  ['gemini.unasked-result', said(HI, user(result())), loop('any')],
  [
    'gemini.media-in-result',
    { model: OLD, ...said(HI, model(call('any')), user(result({ parts: [{ inlineData: {} }] }))) },
    { model: 'gemini-3.8-flash' },
  ],
  ['gemini.missing-signature', loop(), { model: OLD }],
  ['gemini.missing-signature', loop(), loop(undefined, model({ text: 'Wet' }), HI)],
  ['gemini.signature', { signed: true, ...loop(sign('openai', 1)) }, loop(sign('google', 1))],
  ['gemini.signature', { signed: true, ...loop('c2ln') }, loop('skip_thought_signature_validator')],
]);
