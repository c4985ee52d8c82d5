// The stand-in's own price list, in dollars per million tokens. The figures are the providers' published ones, as
// LiteLLM's list records them. Nothing here may come from Keel's catalogue, or the two could be wrong together.

const times = (rates, factor) =>
  Object.fromEntries(Object.entries(rates).map(([name, rate]) => [name, rate * factor]));

const scaled = (standard, factors) => ({
  standard,
  ...Object.fromEntries(Object.entries(factors).map(([tier, factor]) => [tier, times(standard, factor)])),
});

/** OpenAI's older models fit a picture into 2,048 pixels, its short side into 768, and count tiles of 512. */
const byTiles = (base, perTile) => (width, height) => {
  const scale = Math.min(1, 2048 / Math.max(width, height), 768 / Math.min(width, height));
  return base + perTile * Math.ceil((width * scale) / 512) * Math.ceil((height * scale) / 512);
};

const byPatches = (most, factor) => (width, height) =>
  Math.ceil(Math.min(most, Math.ceil(width / 32) * Math.ceil(height / 32)) * factor);

const byArea = (most) => (width, height) => Math.min(most, Math.ceil((width * height) / 750));

function byCrops(width, height) {
  if (Math.max(width, height) <= 384) return 258;
  const side = Math.min(768, Math.max(256, Math.floor(Math.min(width, height) / 1.5)));
  return 258 * Math.ceil(width / side) * Math.ceil(height / side);
}

const gpt = (facts) => ({
  vendor: 'openai',
  maxOutput: 128_000,
  reasons: true,
  image: byPatches(2500, 1.2),
  page: 1100,
  minCached: 1024,
  searchFee: 0.01,
  ...facts,
});

const claude = (input, read, output, { fast = undefined, ...facts }) => ({
  vendor: 'anthropic',
  window: 1_000_000,
  maxOutput: 128_000,
  reasons: true,
  image: byArea(4784),
  page: 2300,
  minCached: 1024,
  searchFee: 0.01,
  tiers: scaled({ input, read, write: input * 1.25, writeHour: input * 2, output }, fast ? { fast } : {}),
  ...facts,
});

const gemini = (standard, facts) => ({
  vendor: 'google',
  window: 1_048_576,
  maxOutput: 65_536,
  reasons: true,
  image: () => 1120,
  page: 560,
  audioSecond: 32,
  searchFee: 0.014,
  tiers: scaled(standard, { priority: 1.8, flex: 0.5 }),
  ...facts,
});

/** Gemini 2.5 charges once for a grounded prompt, however many searches it took. */
const GEMINI_2_5 = { image: byCrops, page: 258, searchFee: 0.035, oneSearchFee: true };
const OPUS_5 = { fast: 2, minCached: 512, thinksUnasked: true };
const GPT_4O = { window: 128_000, maxOutput: 16_384, reasons: false };

/** Past `longAbove` tokens of input, all input costs double and all output half as much again. */
const PUBLISHED = {
  'gpt-4o': gpt({
    ...GPT_4O,
    image: byTiles(85, 170),
    tiers: scaled({ input: 2.5, read: 1.25, output: 10 }, { priority: 1.7 }),
  }),
  'gpt-4o-mini': gpt({
    ...GPT_4O,
    image: byTiles(2833, 5667),
    tiers: scaled({ input: 0.15, read: 0.075, output: 0.6 }, { priority: 5 / 3 }),
  }),
  'gpt-audio': gpt({
    ...GPT_4O,
    image: undefined,
    page: undefined,
    audioSecond: 10,
    minCached: Infinity,
    tiers: { standard: { input: 2.5, audio: 32, output: 10 } },
  }),
  o3: gpt({
    window: 200_000,
    maxOutput: 100_000,
    image: byTiles(75, 150),
    tiers: scaled({ input: 2, read: 0.5, output: 8 }, { priority: 1.75, flex: 0.5 }),
  }),
  'gpt-5-mini': gpt({
    window: 272_000,
    image: byPatches(1536, 1.62),
    tiers: scaled({ input: 0.25, read: 0.025, output: 2 }, { priority: 1.8, flex: 0.5 }),
  }),
  'gpt-5.5': gpt({
    window: 1_050_000,
    longAbove: 272_000,
    tiers: scaled({ input: 5, read: 0.5, output: 30 }, { priority: 2.5, flex: 0.5 }),
  }),
  'gpt-6-astra': gpt({
    window: 922_000,
    longAbove: 272_000,
    tiers: scaled({ input: 10, read: 1, write: 12.5, output: 50 }, { priority: 2, flex: 0.5 }),
  }),

  'claude-haiku-4-5': claude(1, 0.1, 5, {
    window: 200_000,
    maxOutput: 64_000,
    image: byArea(1600),
    minCached: 4096,
  }),
  'claude-sonnet-4-6': claude(3, 0.3, 15, { image: byArea(1600) }),
  'claude-opus-4-8': claude(5, 0.5, 25, { fast: 2 }),
  'claude-opus-5': claude(5, 0.5, 25, OPUS_5),
  'claude-opus-5-5': claude(4, 0.2, 20, OPUS_5),

  'gemini-2.5-flash': gemini({ input: 0.3, read: 0.03, audio: 1, output: 2.5 }, GEMINI_2_5),
  'gemini-2.5-pro': gemini({ input: 1.25, read: 0.125, output: 10 }, { ...GEMINI_2_5, longAbove: 200_000 }),
  'gemini-3.1-pro-preview': gemini({ input: 2, read: 0.2, output: 12 }, { longAbove: 200_000 }),
  'gemini-3.5-flash-lite': gemini({ input: 0.3, read: 0.03, output: 2.5 }, {}),
  'gemini-3.8-flash': gemini({ input: 0.75, read: 0.075, output: 3.75 }, {}),
};

export const MODELS = {
  ...PUBLISHED,
  'gemini-3.1-pro-preview-customtools': PUBLISHED['gemini-3.1-pro-preview'],
  // Newer than any price list. Each costs what the dearest current model of its family does.
  'gpt-6.3-astra': PUBLISHED['gpt-6-astra'],
  'claude-opus-5-6': PUBLISHED['claude-opus-5'],
};
