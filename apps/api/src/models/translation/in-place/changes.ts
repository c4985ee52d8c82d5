import type { JsonObject } from '#evidence';
import type { ModelFacts } from '../../../budgets/prices.js';
import { objectAt } from '../../providers/reply-fields.js';
import type { Target } from '../codec.js';
import { TUNING, retuned, type Tuning } from '../fit/settings.js';
import { fitThinking, thinks } from '../fit/thinking.js';
import { EFFORTS, type Thinking } from '../neutral.js';

/** Notes what must change in a request. It must not throw, whatever the request holds. */
export type FitInPlace = (request: JsonObject, target: Target, changes: Changes) => void;

export const effortAt = (value: unknown) => EFFORTS.find((effort) => effort === value);

/** A copy of a list with each object replaced, or the list itself if none was. */
export function replacing(list: unknown, replace: (item: JsonObject) => JsonObject | JsonObject[]): unknown {
  if (!Array.isArray(list)) return list;
  const replaced = list.flatMap((item: unknown) =>
    objectAt(item) === item ? replace(objectAt(item)) : [item],
  );
  return replaced.length === list.length && replaced.every((item, index) => item === list[index])
    ? list
    : replaced;
}

/** The changes to one request. A path is a field, or fields joined by dots. */
export class Changes {
  /** The request's members that differ, with undefined for one that goes. */
  readonly members: JsonObject = {};
  /** The paths of the settings that were left out or changed. */
  readonly unused = new Set<string>();
  /** It needs more than a change of fields, such as a tool renamed in the reply too. */
  needsTranslation = false;

  constructor(
    private readonly request: JsonObject,
    private readonly facts: ModelFacts,
  ) {}

  at(path: string): unknown {
    const [key = '', ...rest] = path.split('.');
    const member = key in this.members ? this.members[key] : this.request[key];
    return rest.reduce((inside, next) => objectAt(inside)[next], member) ?? undefined;
  }

  /** For a change that asks for the same in other words. */
  set(path: string, value: unknown): void {
    if (this.at(path) === (value ?? undefined)) return;
    const dot = path.lastIndexOf('.');
    if (dot === -1) this.members[path] = value;
    else
      this.set(path.slice(0, dot), {
        ...objectAt(this.at(path.slice(0, dot))),
        [path.slice(dot + 1)]: value,
      });
  }

  /** For a change that the caller is told of. */
  change(path: string, value: unknown): void {
    if (this.at(path) !== value) this.unused.add(path);
    this.set(path, value);
  }

  /** Fits the effort at `path`, and gives what is then asked. */
  fitEffort(path: string, whole = path): Thinking | undefined {
    const effort = effortAt(this.at(path));
    if (this.facts.thinking === 'none') return void this.change(whole, undefined);
    if (!effort || this.facts.thinking !== 'effort') return effort && { effort, shown: false };
    const { thinking } = fitThinking({ effort, shown: false }, this.facts);
    this.change(path, thinking?.effort);
    return thinking;
  }

  /** @param paths where the protocol has each setting */
  retune(
    paths: Partial<Record<keyof Tuning, string>>,
    thinking: Thinking | undefined,
    leastCap?: number,
  ): void {
    const given: Record<string, unknown> = {};
    for (const name of TUNING) {
      const value = paths[name] && this.at(paths[name]);
      if (typeof value === (name === 'verbosity' ? 'string' : 'number')) given[name] = value;
    }
    const changed = retuned(given, this.facts, thinks(thinking, this.facts), leastCap);
    for (const name of TUNING) if (name in changed && paths[name]) this.change(paths[name], changed[name]);
  }
}
