export const CONFIG_FILE = 'keel.yaml';
export const SCHEMA_FILE = 'keel.schema.json';

/** What `keel init` writes. */
export const STARTER = `# yaml-language-server: $schema=./${SCHEMA_FILE}
#
# One Keel project. This file holds no secret, so commit it.
#   keel policy test      decides the examples at the end, with no server and no keys
#   keel apply --dry-run  shows what would change, and which past decisions would differ
#   keel apply            makes all the changes in one commit
version: 1

# Where calls go. keel apply fills each \${NAME} in from its environment, and the server keeps it encrypted.
providers:
  openai:
    api_key: \${OPENAI_API_KEY}
  # anthropic:
  #   api_key: \${ANTHROPIC_API_KEY}
  # ollama:
  #   base_url: http://127.0.0.1:11434/v1 # the server must have KEEL_ALLOW_PRIVATE_HOSTS=127.0.0.1

# Names that callers may ask for: an alias for one model, or a virtual model that falls back through several.
models:
  fast: openai/gpt-4o-mini
  # smart:
  #   strategy: priority # or weighted, or round_robin
  #   targets:
  #     - { provider: openai, model: gpt-4o }
  #     - { provider: anthropic, model: claude-sonnet-4-5 }

# In dollars. A model with no list price and no known family needs one here, or every limit refuses it.
# prices:
#   ollama/*:
#     per_million_tokens: { input: 0, output: 0 }

# MCP servers, whose tools agents reach at /mcp as <name>__<tool>.
# mcp_servers:
#   github:
#     upstream_url: https://api.githubcopilot.com/mcp/
#     headers:
#       Authorization: Bearer \${GITHUB_TOKEN}

# Rules run in order, and the first denial decides. { all: [] } means always.
policies:
  - name: Approved models
    rules:
      - if: { all: [] }
        action: deny_if_model_not_in
        params: { allowed: [gpt-4o-mini, gpt-4o, claude-*], with_snapshots: true } # gpt-4o-2024-08-06 too
  - name: Agent guardrails
    rules:
      - if: { all: [] }
        action: throttle_if_rate_exceeds
        params: { max_requests: 60, window_seconds: 60, per: subject }
      - if: { field: estimated_cost, op: gt, value: 5 } # the most that one call could cost, in dollars
        action: require_human_review

# In dollars. A call is refused if its worst case does not fit in what is left.
limits:
  - usd: 100
    window: monthly # or daily, weekly, quarterly, request
    warn_at_pct: 80
    # downgrade: { at_pct: 90, to: openai/gpt-4o-mini }
  - usd: 0.50
    window: daily
    per: subject # each user has their own; or key, model, context.team
    if: { field: context.tier, op: eq, value: free } # from a key's context, or the header X-Keel-Context

# Example requests, and the decisions that they must get. keel apply stops if one fails.
tests:
  - name: A small request is allowed
    request: { model: fast, input_tokens: 500, max_output_tokens: 200 }
    expect: { decision: allow }
  - name: Other models are refused
    request: { model: openai/o1 }
    expect: { decision: deny, reason_code: policy.model_not_allowed }
  - name: A call that could cost over $5 waits for a person
    request: { model: anthropic/claude-opus-4-6, input_tokens: 800000, max_output_tokens: 64000 }
    expect: { decision: challenge, policy: Agent guardrails }
  - name: A free user stops at 50 cents a day
    request: { model: fast, max_output_tokens: 200, context: { tier: free } }
    used: { usd: 0.50 }
    expect: { decision: deny, reason_code: budget.daily_cap_exceeded }
`;
