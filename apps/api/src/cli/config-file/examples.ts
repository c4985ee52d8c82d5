import {
  compileSnapshot,
  evaluate,
  judgeArguments,
  mcpFacts,
  outcomeOf,
  toolDemand,
  type CompiledPolicy,
  type Counters,
  type DecisionInput,
  type Facts,
  type Verdict,
  splitPrefixed,
} from '#policy';
import { priceListOf, type PriceList } from '../../budgets/project-prices.js';
import { splitModelId } from '../../configuration/configuration.js';
import { declaredPolicies, declaredPrices, targetsOf } from '../../configuration/declared.js';
import type { ModelRef } from '../../models/routing/routing.js';
import { demandOf, factsOf } from '../../permits/permit-request.js';
import type { NewPermit } from '../../permits/permits.schemas.js';
import { invalidRequest } from '../../platform/errors.js';
import { NIL_UUID } from '../../platform/ids.js';
import type { ConfigFile, Example } from './file-schema.js';

export interface ExampleResult {
  name: string;
  /** How each decision differs from the one expected. None if the example passes. */
  failures: string[];
}

function targetsFor({ models }: ConfigFile, name: string, field: string): ModelRef[] {
  const declared = new Map(Object.entries(models ?? {})).get(name);
  if (declared) return targetsOf(declared);
  if (/^[^/]+\/./.test(name)) return [splitModelId(name)];
  throw invalidRequest(field, 'expected provider/model, or a name under models');
}

function permitFor({ request, used }: Example, { provider, model }: ModelRef): NewPermit {
  return {
    project_id: NIL_UUID,
    subject: request.subject,
    action: { name: request.action ?? 'ai.generate' },
    context: request.context,
    resource: {
      type: 'request',
      id: 'example',
      attributes: {
        ...request.attributes,
        provider,
        model,
        operation: request.operation ?? 'generate.text',
        estimated_input_tokens: request.input_tokens ?? 0,
        max_output_tokens_requested: request.max_output_tokens,
        tool_names: request.tools,
        similarity_digest: used?.repeats === undefined ? undefined : 'example',
      },
    },
  };
}

/** One call that an example stands for. */
interface Case extends Pick<DecisionInput, 'facts' | 'demand'> {
  target: string;
}

const factsFor = (permit: NewPermit) =>
  factsOf(permit, { key_id: NIL_UUID, context: permit.context ?? {} }, permit.subject);

function modelCase(prices: Pick<PriceList, 'find'>, example: Example, target: ModelRef): Case {
  const permit = permitFor(example, target);
  return {
    target: `${target.provider}/${target.model}`,
    facts: factsFor(permit),
    demand: demandOf(permit, prices),
  };
}

function toolCase({ mcp_servers }: ConfigFile, rules: CompiledPolicy, example: Example, tool: string): Case {
  const { slug = '', name = '' } = splitPrefixed(tool) ?? {};
  const facts: Facts = {
    ...factsFor(permitFor(example, { provider: 'mcp', model: tool })),
    ...mcpFacts({ operation: 'mcp.tool.call', server: slug, name }),
  };
  facts.argument_results = judgeArguments(rules, facts, example.request.arguments ?? {});
  const prices = new Map(Object.entries(mcp_servers?.[slug]?.prices ?? {}));
  return { target: tool, facts, demand: toolDemand(prices.get(name) ?? 0) };
}

function decide(rules: CompiledPolicy, example: Example, { facts, demand }: Case): Verdict {
  const time = example.request.time.getTime();
  const used = { ...example.used, usd_micros: example.used?.usd };
  const counters: Counters = {};
  for (const { id, unit } of rules.meters) counters[id] = used[unit] ? [[time, used[unit], 0]] : [];
  return evaluate(rules, { time, facts, demand, counters });
}

function mismatch(expected: Example['expect'], verdict: Verdict): string | undefined {
  const actual = {
    decision: outcomeOf(verdict),
    reason_code: verdict.reason_code,
    policy: verdict.source?.policy_id,
    max_output_tokens: verdict.constraints?.max_output_tokens,
    warnings: verdict.warnings?.map(({ code }) => code),
  };
  const text = (value: string | number | string[] = []) => [value].flat().sort().join(', ') || 'none';
  const wrong = (Object.keys(expected) as (keyof typeof actual)[])
    .filter((key) => text(expected[key]) !== text(actual[key]))
    .map((key) => `expected ${key} ${text(expected[key])}, got ${text(actual[key])}`);
  return wrong.length > 0 ? `${wrong.join('; ')}. ${verdict.message}` : undefined;
}

/** Decides each example with the server's own engine. One that names a virtual model must hold for every target. */
export function runExamples(file: ConfigFile): ExampleResult[] {
  const rules = compileSnapshot({
    schema_version: 1,
    policies: declaredPolicies(file)
      .filter(({ enabled }) => enabled)
      .map(({ name, rules: own }) => ({ id: name, version: 0, document: { rules: own } })),
  });
  const known = priceListOf(declaredPrices(file));
  const prices: Pick<PriceList, 'find'> = {
    find: (provider, model) => known.find(provider, model, { listedAs: file.providers?.[provider]?.kind }),
  };
  return (file.tests ?? []).map((example, index) => {
    const { tool, model = '' } = example.request;
    const cases = tool
      ? [toolCase(file, rules, example, tool)]
      : targetsFor(file, model, `tests[${index}].request.model`).map((each) =>
          modelCase(prices, example, each),
        );
    const failures = cases.flatMap((each) => {
      const problem = mismatch(example.expect, decide(rules, example, each));
      return problem ? `${each.target}: ${problem}` : [];
    });
    return { name: example.name, failures };
  });
}
