export interface TemplateParameter {
  name: string;
  type: 'integer' | 'number' | 'string' | 'string_list';

  default: number | string | string[];
  description: string;
}

export interface Template {
  id: string;
  name: string;
  description: string;
  category: 'access' | 'cost' | 'review' | 'safety';
  parameters: TemplateParameter[];
  /** Rules with places for the parameters, as `fillTemplate` reads them. */
  rules: object[];
}

const param = (name: string) => ({ $param: name });
const always = (action: string, params: object) => ({ if: { all: [] }, action, params });

function parameter(
  name: string,
  type: TemplateParameter['type'],
  value: TemplateParameter['default'],
  description: string,
) {
  return { name, type, default: value, description };
}

const ONLY_LISTED_MODELS = always('deny_if_model_not_in', {
  allowed: param('allowed_models'),
  with_snapshots: true,
});
const FREE_TIER = { field: 'context.account_tier', op: 'eq', value: param('tier') };

const SERVER = { field: 'attrs.server', op: 'eq', value: param('server') };
const TOOL = { field: 'attrs.tool', op: 'eq', value: param('tool') };
const eachField = (as: object) => ({ $each: 'fields', as });
const hasField = (value: boolean) => ({ field: param('fields'), op: 'exists', value });
const serverParameter = (slug: string) => parameter('server', 'string', slug, "The MCP server's slug.");
const toolParameter = (name: string) =>
  parameter('tool', 'string', name, "The tool's name, without its server's.");

export const TEMPLATES: readonly Template[] = [
  {
    id: 'model-allowlist',
    name: 'Model allowlist',
    description: 'Denies every model that is not listed.',
    category: 'access',
    parameters: [
      parameter(
        'allowed_models',
        'string_list',
        ['gpt-4o-mini'],
        'Model names, each with its dated snapshots. A final * matches any ending.',
      ),
    ],
    rules: [ONLY_LISTED_MODELS],
  },
  {
    id: 'daily-budget-per-agent',
    name: 'Daily budget per agent',
    description: 'Gives each subject its own budget for the UTC day, with a warning before it runs out.',
    category: 'cost',
    parameters: [
      parameter('cap_micros', 'integer', 5_000_000, "Each subject's daily budget, in micro-dollars."),
      parameter('warn_pct', 'number', 80, 'The share of it at which replies carry a warning.'),
    ],
    rules: [
      always('deny_if_cost_exceeds', { window: 'daily', cap_micros: param('cap_micros'), per: 'subject' }),
      always('warn_if_cost_exceeds', {
        window: 'daily',
        cap_micros: param('cap_micros'),
        ratio_pct: param('warn_pct'),
        per: 'subject',
      }),
    ],
  },
  {
    id: 'free-tier',
    name: 'Free tier',
    description:
      'Keeps each subject whose context.account_tier is the free one to cheap models, short answers and a small budget.',
    category: 'cost',
    parameters: [
      parameter(
        'tier',
        'string',
        'free',
        "The value of context.account_tier, from a key's context or the header X-Keel-Context.",
      ),
      parameter('allowed_models', 'string_list', ['gpt-4o-mini'], 'The models that the tier may use.'),
      parameter('cap_tokens', 'integer', 512, 'The longest answer.'),
      parameter('cap_micros', 'integer', 100_000, "Each subject's daily budget, in micro-dollars."),
      parameter('max_requests', 'integer', 10, "Each subject's requests in a minute."),
    ],
    rules: [
      ONLY_LISTED_MODELS,
      always('constrain_max_output_tokens', { cap_tokens: param('cap_tokens') }),
      always('deny_if_cost_exceeds', { window: 'daily', cap_micros: param('cap_micros'), per: 'subject' }),
      always('throttle_if_rate_exceeds', {
        window_seconds: 60,
        max_requests: param('max_requests'),
        per: 'subject',
      }),
    ].map((rule) => ({ ...rule, if: FREE_TIER })),
  },
  {
    id: 'business-hours',
    name: 'Business hours',
    description: 'Denies requests outside working hours in one time zone.',
    category: 'access',
    parameters: [
      parameter('time_zone', 'string', 'UTC', 'An IANA name, such as America/New_York.'),
      parameter('days', 'string_list', ['mon', 'tue', 'wed', 'thu', 'fri'], 'The working days.'),
      parameter('from', 'string', '09:00', 'When a working day begins.'),
      parameter('to', 'string', '18:00', 'When it ends.'),
    ],
    rules: [
      always('deny_outside_schedule', {
        time_zone: param('time_zone'),
        days: param('days'),
        from: param('from'),
        to: param('to'),
      }),
    ],
  },
  {
    id: 'review-above-cost',
    name: 'Review above a cost',
    description: 'Makes a request await approval if its worst case is above an amount, or cannot be priced.',
    category: 'review',
    parameters: [
      parameter('threshold_micros', 'integer', 1_000_000, 'The most that needs no review, in micro-dollars.'),
    ],
    rules: [
      {
        if: { not: { field: 'estimated_cost_usd_micros', op: 'lte', value: param('threshold_micros') } },
        action: 'require_human_review',
      },
    ],
  },
  {
    id: 'output-cap',
    name: 'Output cap',
    description: 'Lowers every request to at most this many output tokens.',
    category: 'cost',
    parameters: [parameter('cap_tokens', 'integer', 1024, 'The longest answer.')],
    rules: [always('constrain_max_output_tokens', { cap_tokens: param('cap_tokens') })],
  },
  {
    id: 'monthly-budget-with-downgrade',
    name: 'Monthly budget with a cheaper model',
    description:
      "Warns, then switches to a cheaper model, then stops, as the project's monthly budget is used up.",
    category: 'cost',
    parameters: [
      parameter('cap_micros', 'integer', 100_000_000, 'The monthly budget, in micro-dollars.'),
      parameter('warn_pct', 'number', 70, 'The share at which replies carry a warning.'),
      parameter('downgrade_pct', 'number', 90, 'The share at which the cheaper model takes over.'),
      parameter('provider', 'string', 'openai', 'The provider whose calls are switched.'),
      parameter('model', 'string', 'gpt-4o-mini', "That provider's cheaper model."),
    ],
    rules: [
      always('warn_if_cost_exceeds', {
        window: 'monthly',
        cap_micros: param('cap_micros'),
        ratio_pct: param('warn_pct'),
      }),
      {
        if: {
          all: [
            { field: 'provider', op: 'eq', value: param('provider') },
            { field: 'attrs.operation', op: 'eq', value: 'generate.text' },
          ],
        },
        action: 'downgrade_if_cost_exceeds',
        params: {
          window: 'monthly',
          cap_micros: param('cap_micros'),
          ratio_pct: param('downgrade_pct'),
          model: param('model'),
          per: 'project',
        },
      },
      always('deny_if_cost_exceeds', { window: 'monthly', cap_micros: param('cap_micros') }),
    ],
  },
  {
    id: 'runaway-agent',
    name: 'Runaway agent',
    description: 'Stops a subject that keeps repeating a request, and slows one that calls too fast.',
    category: 'safety',
    parameters: [
      parameter('max_repeats', 'integer', 5, 'Near-identical requests allowed in five minutes.'),
      parameter('max_requests', 'integer', 120, 'Requests allowed in a minute.'),
    ],
    rules: [
      always('deny_if_loop_detected', { window_seconds: 300, max_repeats: param('max_repeats') }),
      always('throttle_if_rate_exceeds', {
        window_seconds: 60,
        max_requests: param('max_requests'),
        per: 'subject',
      }),
    ],
  },
  {
    id: 'redact-contact-details',
    name: 'Redact contact details',
    description: 'Masks e-mail addresses and phone numbers before a prompt reaches its provider.',
    category: 'safety',
    parameters: [
      parameter(
        'detectors',
        'string_list',
        ['email_like', 'phone_number_like'],
        'Firewall detectors outside the baseline.',
      ),
    ],
    rules: [always('redact', { detectors: param('detectors') })],
  },
  {
    id: 'tool-approval-above-amount',
    name: 'Approval above an amount',
    description:
      'Makes a call to an MCP tool await approval if its amount is above a figure, is missing or is not a number.',
    category: 'review',
    parameters: [
      serverParameter('payments'),
      toolParameter('refund'),
      parameter('field', 'string', 'arguments.amount', 'The argument that holds the amount.'),
      parameter('amount', 'number', 100, "The most that needs no approval, in the tool's own unit."),
    ],
    rules: [
      {
        if: { all: [SERVER, TOOL, { field: param('field'), op: 'gt', value: param('amount') }] },
        action: 'require_human_review',
      },
    ],
  },
  {
    id: 'tool-only-below-folder',
    name: 'Only below a folder',
    description:
      'Denies a call to some MCP tools unless each of its paths is absolute and below a folder. It cannot see symbolic links.',
    category: 'access',
    parameters: [
      serverParameter('files'),
      parameter(
        'tools',
        'string_list',
        ['write_file', 'edit_file', 'create_directory', 'move_file'],
        "The tools' names, without their server's.",
      ),
      parameter(
        'fields',
        'string_list',
        ['arguments.path', 'arguments.source', 'arguments.destination'],
        'The arguments that hold a path, or a list of paths. A call with none of them is denied.',
      ),
      parameter('folders', 'string_list', ['/srv/project'], 'Absolute paths, as the server sees them.'),
    ],
    rules: [
      {
        if: {
          all: [
            SERVER,
            { field: 'attrs.tool', op: 'in', value: param('tools') },
            {
              any: [
                {
                  any: eachField({
                    all: [
                      hasField(true),
                      { not: { field: param('fields'), op: 'within_folder', value: param('folders') } },
                    ],
                  }),
                },
                { all: eachField(hasField(false)) },
              ],
            },
          ],
        },
        action: 'deny',
        params: {
          message: {
            $text: ['Use this tool only on paths below ', param('folders'), ', and give each path in full.'],
          },
        },
      },
    ],
  },
  {
    id: 'tool-rate-limit',
    name: 'Rate limit for a tool',
    description: 'Limits how often one MCP tool is called, by all callers together.',
    category: 'safety',
    parameters: [
      serverParameter('mail'),
      toolParameter('send_email'),
      parameter('max_requests', 'integer', 10, 'Calls allowed in the window.'),
      parameter('window_seconds', 'integer', 60, "The window's length."),
    ],
    rules: [
      {
        if: { all: [SERVER, TOOL] },
        action: 'throttle_if_rate_exceeds',
        params: { window_seconds: param('window_seconds'), max_requests: param('max_requests'), per: 'tool' },
      },
    ],
  },
];
