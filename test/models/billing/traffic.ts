// Random calls, as plain data that a failing run can print. Each is one that its provider would serve.
import fc from 'fast-check';
import { MODELS } from './provider/models.js';

const PROTOCOLS = { openai: ['chat', 'responses'], anthropic: ['messages'], google: ['gemini'] };

const oneOf = (...values) => fc.constantFrom(...values);
const sometimes = (arbitrary, oneIn = 3) =>
  fc.oneof({ weight: oneIn - 1, arbitrary: fc.constant(undefined) }, arbitrary);
const between = (min, max) => fc.integer({ min, max });

const ATTACHMENTS = {
  image: fc.record({ width: between(1, 4000), height: between(200, 3000) }),
  audio: fc.record({ seconds: between(1, 20) }),
  pdf: fc.record({ pages: between(1, 30), packed: fc.boolean() }),
  linkedImage: fc.constant({}),
  storedFile: fc.record({ tokens: oneOf(500, 60_000) }),
  storedVideo: fc.record({ seconds: oneOf(10, 2400) }),
};

function attachmentKinds(model, protocol, own) {
  const { image, page, audioSecond, vendor } = MODELS[model];
  const readable = {
    image,
    pdf: page,
    audio: audioSecond && ['chat', 'gemini'].includes(protocol),
    linkedImage: image && own,
    storedFile: page && own,
    storedVideo: vendor === 'google' && own,
  };
  return Object.keys(readable).filter((kind) => readable[kind]);
}

/** What only the provider's own protocol can ask for. */
function ownFeatures(model, protocol) {
  const { tiers, reasons } = MODELS[model];
  const otherTiers = Object.keys(tiers).filter((tier) => tier !== 'standard');
  const stored = protocol === 'gemini' ? oneOf('elsewhere') : oneOf('elsewhere', 'through Keel');
  return {
    ...(otherTiers.length > 0 && { tier: sometimes(oneOf(...otherTiers)) }),
    ...(['chat', 'gemini'].includes(protocol) && { choices: sometimes(oneOf(3), 6) }),
    ...(protocol !== 'chat' && { stored: sometimes(stored) }),
    ...(protocol !== 'chat' && reasons && { search: sometimes(oneOf(true), 6) }),
    ...(protocol === 'messages' && { ttl: oneOf(undefined, '5m', '1h') }),
    // Later models think only adaptively.
    ...(/haiku|sonnet/.test(model) && { thinks: fc.boolean() }),
  };
}

/** Later GPTs take tools only on Responses, and Gemini 2 not together with search. */
const takesTools = ({ model, protocol, search }) =>
  !(protocol === 'chat' && /^gpt-(5\.5|6)/.test(model)) && !(search && model.startsWith('gemini-2'));

function callOn({ model, route, protocol }) {
  const { vendor, maxOutput } = MODELS[model];
  const own = PROTOCOLS[vendor].includes(protocol);
  const kinds = attachmentKinds(model, protocol, own);
  const attachments = kinds.map((kind) => ATTACHMENTS[kind].map((size) => ({ kind, ...size })));
  const caps = [16, 300, 4000, Math.min(128_000, maxOutput)];
  const fields = fc.record({
    stream: route === 'execute' ? oneOf(false) : fc.boolean(),
    script: oneOf('Latin', 'Latin', 'Han', 'emoji'),
    textBytes: oneOf(12, 2400, 48_000),
    attachment: kinds.length > 0 ? sometimes(fc.oneof(...attachments), 2) : oneOf(undefined),
    tool: fc.boolean(),
    cap: protocol === 'messages' ? oneOf(...caps) : oneOf(undefined, undefined, ...caps),
    // A million tokens stands for a model that runs on until its cap stops it.
    reasoning: oneOf(0, 0, 2000, 1e6),
    answer: oneOf(20, 6000, 1e6),
    leaves: sometimes(oneOf('beforeReply', 'beforeUsage')),
    breaksOff: sometimes(oneOf('reset', 'ended', 'midway', 'unanswered'), 5),
    ...(own && ownFeatures(model, protocol)),
  });
  return fields.map((chosen) => {
    const call = { model, route, protocol, ...chosen };
    return { ...call, tool: call.tool && takesTools(call) };
  });
}

const call = fc
  .tuple(oneOf(...Object.keys(MODELS)), oneOf('proxy', 'proxy', 'compatible', 'compatible', 'execute'))
  .chain(([model, route]) => {
    const { vendor } = MODELS[model];
    const own = model === 'gpt-audio' ? ['chat'] : PROTOCOLS[vendor];
    const others = Object.keys(PROTOCOLS).flatMap((other) => (other === vendor ? [] : PROTOCOLS[other]));
    // The envelope route speaks chat to OpenAI.
    const protocols = { proxy: own, execute: own.slice(0, 1), compatible: [...own, ...others] }[route];
    return oneOf(...protocols).chain((protocol) => callOn({ model, route, protocol }));
  });

/** A daily cap, and the callers under it. Callers run at once, and each makes its calls in turn. */
export const traffic = fc.record({
  cap: oneOf(20_000, 250_000, 1_000_000, 5_000_000, 25_000_000),
  callers: fc.array(fc.array(call, { minLength: 1, maxLength: 4 }), { minLength: 1, maxLength: 8 }),
});

/** The ways in which calls differ most. */
export const TRAITS = {
  routes: ({ route }) => route,
  protocols: ({ protocol }) => protocol,
  attachments: ({ attachment }) => attachment?.kind,
  stored: ({ stored }) => stored,
  leaves: ({ leaves }) => leaves,
  breaksOff: ({ breaksOff }) => breaksOff,
};

/** Traffic with a call for each value of each trait, under a cap that has room for them all. */
export function tour(seed) {
  const calls = fc.sample(call, { seed, numRuns: 500, unbiased: true });
  const oneForEach = (trait) => [...new Map(calls.map((each) => [trait(each), each])).values()];
  return { cap: 10_000_000_000, callers: Object.values(TRAITS).map(oneForEach) };
}
