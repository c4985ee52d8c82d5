import { Link } from 'wouter';
import type { Schemas } from '#sdk';
import { dollars } from '../../text/money.js';
import { count, humanize } from '../../text/words.js';
import { Empty } from '../../ui/states.js';
import { Bar } from '../../ui/values.js';
import { Named } from '../actor.js';

type Amounts = Pick<Schemas['LimitState'], 'cap' | 'spent' | 'held'>;

export const amountOf = ({ unit }: Schemas['LimitState'], value: number) =>
  unit === 'usd_micros' ? dollars(value) : `${count(value)} ${unit}`;

export const windowOf = ({ window }: Schemas['LimitState']) =>
  /^\d/.test(window) ? `Last ${window}` : humanize(window);

export const fullness = ({ cap, spent, held }: Amounts) => (cap > 0 ? (spent + held) / cap : 1);

export function Gauge({ of }: { of: Amounts }) {
  const share = fullness(of);
  return (
    <Bar
      of={of.cap}
      value={of.spent}
      held={of.held}
      tone={share >= 0.95 ? 'bad' : share >= 0.8 ? 'warn' : 'info'}
    />
  );
}

/** Whose count a limit's is. The id of a key is left for `Named` to replace. */
export function holderOf({ per, scope }: Schemas['Limit']): string {
  if (per === 'project') return 'The project';
  const label = /^context\.(.+)/.exec(per)?.[1];
  if (scope === null) return `Each ${label ?? per}`;
  if (scope === '') return `Calls with no ${label ?? per}`;
  return label ? `${humanize(label)} ${scope}` : scope;
}

function labelOf(limit: Schemas['Limit']): string {
  const { name, policy_id, scope, window } = limit;
  if (policy_id === null) return name;
  return scope === null ? humanize(name) : `${holderOf(limit)}, ${window}`;
}

/** The budgets that are nearest to refusing calls. */
export function Gauges({ limits }: { limits: Schemas['Limit'][] }) {
  const budgets = limits
    .filter(({ unit, effect }) => unit === 'usd_micros' && effect === 'deny')
    .sort((a, b) => fullness(b) - fullness(a))
    .slice(0, 6);
  if (budgets.length === 0)
    return (
      <Empty title="No budget is counting">
        <Link href="/limits">Set a limit</Link> to stop spend at a cap.
      </Empty>
    );
  return (
    <ul className="ranking padded">
      {budgets.map((limit) => (
        <li key={limit.key}>
          <span>
            <Named>{labelOf(limit)}</Named>
          </span>
          <span>
            {dollars(limit.spent)} <span className="muted">of {dollars(limit.cap)}</span>
          </span>
          <Gauge of={limit} />
        </li>
      ))}
    </ul>
  );
}
