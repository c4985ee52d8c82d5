import type { Schemas } from '#sdk';
import type { Parameter } from './parameters.js';

export type Rule = Schemas['PolicyRule'];

export const MODELS_HINT = 'Such as gpt-4o, anthropic/claude-*. Separate with commas.';
export const WITH_SNAPSHOTS = 'With their dated snapshots, in any spelling';

const WINDOWS = ['daily', 'weekly', 'monthly', 'quarterly'];

export const PER: Parameter = { name: 'per', label: 'Counted per', type: 'string', optional: true };
const cap: Parameter = { name: 'cap_micros', label: 'Cap', type: 'money' };
const seconds: Parameter = {
  name: 'window_seconds',
  label: 'Within (seconds)',
  type: 'integer',
  default: 60,
};
const share: Parameter = { name: 'ratio_pct', label: 'At % of the cap', type: 'number', default: 80 };
const budgetShare: Parameter[] = [
  cap,
  { name: 'window', label: 'Window', type: 'string', options: WINDOWS },
  share,
  PER,
];
const requests: Parameter[] = [
  { name: 'max_requests', label: 'Most requests', type: 'integer' },
  seconds,
  PER,
];
const tokens: Parameter[] = [{ name: 'max_tokens', label: 'Most tokens', type: 'integer' }, seconds, PER];
const tools = (name: string): Parameter[] => [
  {
    name,
    label: 'Tools',
    type: 'string_list',
    seenAs: 'tools',
    hint: 'Separate with commas. A final * matches any ending.',
  },
];
const models: Parameter[] = [
  { name: 'allowed', label: 'Models', type: 'string_list', seenAs: 'model', hint: MODELS_HINT },
  { name: 'with_snapshots', label: WITH_SNAPSHOTS, type: 'boolean', default: true },
];

/** Each action in words, and the parameters that its form asks for. Any other parameter is kept as it is. */
export const ACTIONS: Record<Rule['action'], { title: string; parameters: Parameter[] }> = {
  deny_if_model_not_in: { title: 'Allow only some models', parameters: models },
  deny_if_cost_exceeds: {
    title: 'Cap spend',
    parameters: [
      cap,
      { name: 'window', label: 'Window', type: 'string', options: [...WINDOWS, 'total', 'request'] },
      PER,
    ],
  },
  require_human_review: { title: 'Require approval', parameters: [] },
  deny: {
    title: 'Deny',
    parameters: [{ name: 'message', label: 'Message', type: 'string', optional: true }],
  },
  constrain_max_output_tokens: {
    title: 'Cap output tokens',
    parameters: [{ name: 'cap_tokens', label: 'Most tokens', type: 'integer' }],
  },
  throttle_if_rate_exceeds: { title: 'Throttle past a request rate', parameters: requests },
  deny_if_rate_exceeds: { title: 'Deny past a request rate', parameters: requests },
  throttle_if_tokens_exceed: { title: 'Throttle past a token rate', parameters: tokens },
  deny_if_tokens_exceed: { title: 'Deny past a token rate', parameters: tokens },
  warn_if_cost_exceeds: { title: 'Warn near a cap', parameters: budgetShare },
  downgrade_if_cost_exceeds: {
    title: 'Switch to a cheaper model near a cap',
    parameters: [
      ...budgetShare,
      { name: 'model', label: 'Model', type: 'string', seenAs: 'model' },
      { name: 'provider', label: 'Provider', type: 'string', seenAs: 'provider', optional: true },
    ],
  },
  deny_if_projected_monthly_ratio_exceeds: {
    title: 'Stop at a share of the month',
    parameters: [
      { ...cap, name: 'monthly_cap_micros' },
      share,
      { name: 'projection', label: 'Projection', type: 'string', options: ['estimated', 'current'] },
      PER,
    ],
  },
  deny_if_spike_detected: {
    title: 'Stop a spike in spend',
    parameters: [
      { name: 'multiplier', label: 'Times the mean', type: 'number', default: 3 },
      { name: 'baseline_days', label: 'Over days', type: 'integer', default: 7 },
      PER,
    ],
  },
  deny_if_loop_detected: {
    title: 'Stop a loop',
    parameters: [{ name: 'max_repeats', label: 'Most repeats', type: 'integer' }, seconds, PER],
  },
  deny_if_tool_not_in: { title: 'Allow only some tools', parameters: tools('allowed') },
  deny_if_tool_in: { title: 'Deny some tools', parameters: tools('denied') },
  deny_outside_schedule: {
    title: 'Allow only at some times',
    parameters: [
      { name: 'days', label: 'Days', type: 'string_list', default: ['mon', 'tue', 'wed', 'thu', 'fri'] },
      { name: 'from', label: 'From', type: 'string', default: '09:00' },
      { name: 'to', label: 'To', type: 'string', default: '18:00' },
      {
        name: 'time_zone',
        label: 'Time zone',
        type: 'string',
        default: 'UTC',
        suggestions: Intl.supportedValuesOf('timeZone'),
      },
    ],
  },
  redact: {
    title: 'Mask text',
    parameters: [
      {
        name: 'detectors',
        label: 'Detectors',
        type: 'string_list',
        optional: true,
        default: ['email_like', 'phone_number_like'],
      },
    ],
  },
  require_budget_envelope: { title: 'Require an envelope', parameters: [] },
  allow: { title: 'Allow', parameters: [] },
  preview: { title: 'Only record a match', parameters: [] },
};
