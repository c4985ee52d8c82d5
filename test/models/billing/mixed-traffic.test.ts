import fc from 'fast-check';
import { expect, it } from 'vitest';
import { dailyCap } from '../../support/limits.js';
import { ROUNDS, seeded } from '../../support/seeded.js';
import { DOLLAR, budgeted } from './budget.js';
import { attempt, leaving } from './leaving.js';
import { pdf, png, wav } from './media.js';
import { prose } from './provider/prose.js';
import { newId } from './provider/storage.js';
import { requestFor } from './requests.js';
import { TRAITS, tour, traffic } from './traffic.js';

const STORED_TOKENS = 20_000;

const TEXTS = {
  Latin: (bytes) => prose(bytes / 4),
  Han: (bytes) => '潮'.repeat(bytes / 3),
  emoji: (bytes) => '🌊'.repeat(bytes / 4),
};

const FILES = {
  image: ({ width, height }) => ({ mime: 'image/png', data: png(width, height) }),
  audio: ({ seconds }) => ({ mime: 'audio/wav', data: wav(seconds) }),
  pdf: ({ pages, packed }) => ({ mime: 'application/pdf', data: pdf(pages, packed) }),
  linkedImage: (_size, storage) => ({
    mime: 'image/png',
    id: storage.keep(newId('https://example.test/'), 1100),
  }),
  storedFile: ({ tokens }, storage) => ({
    mime: 'application/pdf',
    id: storage.keep(newId('file-'), tokens),
  }),
  storedVideo: ({ seconds }, storage) => ({
    mime: 'video/mp4',
    id: storage.keepVideo(newId('files/'), seconds),
  }),
};

/** Makes the calls of one run. Each has its number in its prompt, for the provider, and as its subject, for Keel. */
async function play({ cap, callers }) {
  const calls = [];
  const numberIn = ({ text }) => Number(/Call (\d+)\./.exec(text)[1]);
  // This second cap is never reached. It is there to count each call apart.
  const rules = [dailyCap(1e6 * DOLLAR, 'subject')];
  const budget = await budgeted(cap, (call) => calls[numberIn(call)].plan, { rules });
  const { client, provider } = budget;

  async function send(call, fields = {}) {
    const { attachment, leaves, reasoning, answer, breaksOff, script, textBytes } = call;
    const caller = leaves && leaving(leaves);
    const made = { call, plan: { reasoning, answer, breaksOff, searches: 2, ...caller?.plan } };
    const number = calls.push(made) - 1;
    const request = requestFor({
      ...call,
      text: `${TEXTS[script](textBytes)} Call ${number}.`,
      files: attachment && [FILES[attachment.kind](attachment, provider.storage)],
      ...fields,
    });
    request.headers['x-keel-subject'] = `call:${number}`;
    return Object.assign(made, await attempt(client, request, caller?.signal));
  }

  async function earlierTurn({ stored, model, protocol }) {
    if (stored === 'elsewhere') return provider.storage.keep(newId('stored_'), STORED_TOKENS);
    const first = { model, protocol, script: 'Latin', textBytes: 4 * STORED_TOKENS, cap: 4000, answer: 3000 };
    const { status, text } = await send(first, { thread: { type: 'create' } });
    return status === 200 ? JSON.parse(text).id : undefined;
  }

  await Promise.all(
    callers.map(async (turns) => {
      for (const call of turns) await send(call, { earlier: call.stored && (await earlierTurn(call)) });
    }),
  );
  const limits = await budget.settledLimits();
  const outcomes = calls.map(({ call, status, text }, number) => ({
    ...call,
    status,
    refusal: status >= 400 ? text : undefined,
    billed: provider.bill(provider.generations.filter((each) => numberIn(each.call) === number)),
    charged: limits.find(({ scope }) => scope === `call:${number}`)?.spent ?? 0,
  }));
  return { ...budget, outcomes };
}

/** Only a lack of money may refuse these calls, and only a reply that broke off may fail. */
const wentWrong = ({ status, breaksOff, refusal }) =>
  status === 502
    ? !breaksOff
    : status >= 400 &&
      !([403, 429].includes(status) && /budget\.(daily_cap_exceeded|held_by_other_calls)/.test(refusal));

it(
  'keeps the bill under the cap, and charges each call no less than it is billed, in any mix of calls',
  async () => {
    const seed = seeded('traffic').below(2 ** 31);
    const seen = [];
    await fc.assert(
      fc.asyncProperty(traffic, async (run) => {
        const { provider, outcomes, expectBudgetKept } = await play(run);
        seen.push(...outcomes);
        expect(
          outcomes.filter(({ billed, charged }) => charged < billed),
          'calls charged too little',
        ).toEqual([]);
        await expectBudgetKept();
        expect(provider.refusals, 'what Keel sent and the provider refused').toEqual([]);
        expect(outcomes.filter(wentWrong), 'calls that failed').toEqual([]);
      }),
      // Callers race, so a smaller run need not fail as this one did. The failure names the calls at fault instead.
      { seed, examples: [[tour(seed)]], numRuns: 24 * ROUNDS, endOnFailure: true, unbiased: true },
    );

    // Refusing everything would keep any cap.
    const served = seen.filter(({ billed }) => billed > 0);
    expect(served.length).toBeGreaterThan(seen.length / 3);
    expect(seen.filter(({ status }) => status === 403).length).toBeGreaterThan(0);
    const valuesServed = Object.entries(TRAITS).map(([name, trait]) => [
      name,
      new Set(served.map(trait).filter(Boolean)).size,
    ]);
    expect(Object.fromEntries(valuesServed)).toEqual({
      routes: 3,
      protocols: 4,
      attachments: 6,
      stored: 2,
      leaves: 2,
      breaksOff: 4,
    });
  },
  120_000 * ROUNDS,
);
