import type { Demand } from './demand.js';

export type Attributes = Record<string, unknown>;

/** What a rule's `field` paths can read about a request. Never holds prompt text. */
export interface Facts {
  project_id: string;
  key_id: string;
  provider: string;
  model: string;
  budget_envelope_id: string | null;
  subject: { type: string; id: string; attributes?: Attributes };
  action: { name: string; attributes?: Attributes };
  resource: { type: string; id: string };
  attrs: Attributes & { operation: string; estimated_input_tokens: number; estimated_output_tokens: number };
  context: Attributes;
}

/** Everything about a request that a decision reads. A permit signs it whole. */
export interface DecisionInput {
  /** When the decision was made, in milliseconds since the epoch. */
  time: number;
  facts: Facts;
  demand: Demand;
}

/** The facts as rules see them: with the fields that the server derives, which no caller can set. */
export function visibleFields({ time, facts }: DecisionInput, costMicros: number | null): Attributes {
  const date = new Date(time);
  return {
    ...facts,
    org_id: null,
    resource: { ...facts.resource, attributes: facts.attrs },
    context: {
      ...facts.context,
      _keel: {
        request_hour_utc: date.getUTCHours(),
        request_day_of_week: (date.getUTCDay() + 6) % 7,
        project_plan: 'self_hosted',
      },
    },
    token_estimate: facts.attrs.estimated_input_tokens + facts.attrs.estimated_output_tokens,
    estimated_cost_usd_micros: costMicros,
    estimated_cost: costMicros === null ? null : costMicros / 1e6,
  };
}

/** The value at a dotted path, or undefined. Inherited properties do not count. */
export function readField(fields: unknown, path: string): unknown {
  let value = fields;
  for (const name of path.split('.')) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, name)) return undefined;
    value = (value as Attributes)[name];
  }
  return value;
}
