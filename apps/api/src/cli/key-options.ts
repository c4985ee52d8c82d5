// The options with which every command gives a key its limits and its context.
import { InvalidArgumentError, type Command } from 'commander';
import type { Schemas } from '#sdk';
import { StartupError } from '../platform/errors.js';

type Limits = Schemas['KeyLimits'];
type Terms = Pick<Schemas['ApiKey'], 'limits' | 'context'>;

export interface TermOptions {
  budget?: string[];
  rate?: number;
  models?: string[];
  tools?: string[];
  team?: string;
  context?: Record<string, string>;
}

function rateValue(text: string): number {
  const [, count] = /^([1-9]\d{0,11})(?:\/(?:m|min|minute))?$/.exec(text) ?? [];
  if (!count) throw new InvalidArgumentError('Expected a number of requests a minute, such as 60.');
  return Number(count);
}

const namesValue = (text: string, earlier: string[] = []) => [
  ...earlier,
  ...text.split(/[\s,]+/).filter(Boolean),
];

function contextValue(text: string, earlier: Record<string, string> = {}) {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!name || value === undefined)
    throw new InvalidArgumentError('Expected <name>=<value>, such as tier=free.');
  return { ...earlier, [name.trim()]: value.trim() };
}

export const withTermOptions = (command: Command) =>
  command
    .option(
      '--budget <dollars/period>',
      'such as 5/day; also week, month, quarter, total or request; may be repeated',
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .option('--rate <count>', 'the most requests in a minute', rateValue)
    .option('--models <names>', "the models that it may use, such as 'claude-*,gpt-4o'", namesValue)
    .option(
      '--tools <names>',
      "the MCP tools that it may use, such as 'github__*,files__read_file'; '' for none",
      namesValue,
    )
    .option('--team <name>', 'short for --context team=<name>')
    .option(
      '--context <name=value>',
      'a label that rules read on its every request; may be repeated; an empty value removes it',
      contextValue,
    );

async function budgetsIn(texts: string[]): Promise<NonNullable<Limits['budgets']>> {
  const { budgetText } = await import('../configuration/budget-text.js');
  return texts.map((text) => {
    const { data, error } = budgetText.safeParse(text);
    if (data) return data;
    // A shell takes the $5 of $5/day for a variable, and leaves /day.
    const advice = text.startsWith('/') ? ' Leave out the $, which the shell has read as a variable.' : '';
    throw new StartupError(`--budget ${text}: ${error.issues[0]?.message.replace(/\.?$/, '.')}${advice}`);
  });
}

/** What the options give, on top of what a key had. A budget takes the place of that for the same period. */
export async function termsFrom(
  { budget = [], rate, models, tools, team, context }: TermOptions,
  before?: Terms,
) {
  const given = await budgetsIn(budget);
  const kept = before?.limits?.budgets?.filter(({ window }) => !given.some((each) => each.window === window));
  const labels = Object.entries({ ...before?.context, ...context, ...(team !== undefined && { team }) });
  const limits: Limits = {
    budgets: [...(kept ?? []), ...given],
    requests_per_minute: rate ?? before?.limits?.requests_per_minute,
    models: models ?? before?.limits?.models,
    tools: tools ?? before?.limits?.tools,
  };
  return { limits, context: Object.fromEntries(labels.filter(([, value]) => value !== '')) };
}
