/** Rates are whole numbers in this many parts of a micro-dollar a token, so that sums are exact. */
const PARTS = 100_000;

/**
 * What one generation costs, in micro-dollars. The fraction is kept: a provider rounds the invoice, not the call.
 *
 * `used.input` is all the input. `read`, `write`, `writeHour` and `audio` are parts of it that do not overlap, and
 * `output` includes reasoning.
 */
export function costOf(model, tier, used) {
  const rates = model.tiers[tier];
  const long = used.input > (model.longAbove ?? Infinity);
  const price = (tokens, rate, longFactor) => tokens * Math.round(rate * (long ? longFactor : 1) * PARTS);

  const special = ['read', 'write', 'writeHour', 'audio'];
  const plain = special.reduce((left, kind) => left - used[kind], used.input);
  const input = special.reduce(
    (sum, kind) => sum + price(used[kind], rates[kind] ?? rates.input, 2),
    price(plain, rates.input, 2),
  );
  const fees = model.oneSearchFee ? Math.min(1, used.searches) : used.searches;
  return (input + price(used.output, rates.output, 1.5)) / PARTS + fees * Math.round(model.searchFee * 1e6);
}
