const PROJECT = '019b3c6e-5a70-7c1d-9e42-6f0d8a21b7c4';
const messages = [{ role: 'user', content: 'Name three uses of a ship’s keel.' }];

const permit = {
  project_id: PROJECT,
  subject: { type: 'user', id: 'user-42' },
  action: { name: 'ticket.summarize' },
  resource: {
    type: 'ticket',
    id: 'ticket-7',
    attributes: {
      provider: 'openai',
      model: 'gpt-4o-mini',
      operation: 'generate.text',
      estimated_input_tokens: 400,
      max_output_tokens_requested: 200,
    },
  },
};

/** Request bodies for the routes that a newcomer meets first. A test sends each one to the server. */
export const REQUEST_EXAMPLES: Record<string, object> = {
  'post /v1/projects': { name: 'Support bot' },
  'post /v1/api-keys': { name: 'Nightly agent', scope: 'agent', subject: { type: 'agent', id: 'nightly' } },
  'post /v1/policies': {
    project_id: PROJECT,
    name: 'Small models only',
    policy_json: {
      rules: [{ if: { all: [] }, action: 'deny_if_model_not_in', params: { allowed: ['gpt-4o-mini'] } }],
    },
  },
  'post /v1/permits': permit,
  'post /v1/permits/dry-run': permit,
  'post /v1/execute': { provider: 'openai', model: 'gpt-4o-mini', input: { messages, max_tokens: 100 } },
  'post /v1/executions': {
    operation: 'generate.text',
    messages,
    routing: { provider: 'openai', model: 'gpt-4o-mini' },
    parameters: { max_output_tokens: 100 },
  },
  'post /v1/proxy/openai': { model: 'gpt-4o-mini', messages, max_tokens: 100 },
  'post /v1/chat/completions': { model: 'openai/gpt-4o-mini', messages, max_tokens: 100 },
  'post /v1/jobs': { permit, provider_payload: { model: 'gpt-4o-mini', messages, max_tokens: 100 } },
  'post /v1/compliance/exports': { export_type: 'full_audit', format: 'json' },
};
