import type { Schemas } from '#sdk';
import { dollars } from '../../text/money.js';
import { count } from '../../text/words.js';
import { Clipped } from '../../ui/values.js';
import { Gauge } from '../budgets/gauges.js';
import { PERIODS } from './key-form.js';

/** A key's spend against each of its budgets, and its other limits. */
export function KeyLimits({ of: { limits, usage } }: { of: Schemas['ListedApiKey'] }) {
  if (!limits) return <span className="muted">No limits</span>;
  const { budgets = [], requests_per_minute: rate, models, tools } = limits;
  const others = [
    rate && `${count(rate)} requests a minute`,
    models?.join(', '),
    tools && (tools.join(', ') || 'No MCP tools'),
  ]
    .filter(Boolean)
    .join(' · ');
  return (
    <div className="key-limits">
      {budgets.map(({ window, cap_micros }) => {
        const used = usage.find((each) => each.unit === 'usd_micros' && each.window === window);
        return (
          <div key={window}>
            {used && `${dollars(used.spent)} of `}
            {dollars(cap_micros)} {PERIODS[window]}
            {used && used.held > 0 && <span className="muted">, {dollars(used.held)} held</span>}
            {used && <Gauge of={used} />}
          </div>
        );
      })}
      {others && (
        <span className="muted">
          <Clipped>{others}</Clipped>
        </span>
      )}
    </div>
  );
}
