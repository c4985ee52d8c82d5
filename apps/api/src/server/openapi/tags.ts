/** The reference's sections, in reading order. A path belongs to the first that matches it. */
const SECTIONS: [name: string, paths: RegExp, description: string][] = [
  ['Permits', /^\/v1\/permits/, 'Ask for a decision, make the call yourself, and report what it used.'],
  [
    'Executions',
    /^\/v1\/(execut|jobs)/,
    'Keel decides, makes the call and answers with one envelope for every provider.',
  ],
  ['Proxy', /^\/v1\/proxy/, "A provider's own request and reply, governed."],
  [
    'Compatible',
    /^(\/v1)?\/(chat|completions|responses|embeddings|moderations|models|messages)|^\/v1beta/,
    "Any provider, in your client's own shape.",
  ],
  ['MCP', /\/mcp/, 'MCP servers, their tools, and governed calls to them.'],
  ['Policies', /polic|firewall|apply-config/, 'The rules that decide.'],
  ['Budgets', /budget|price|limits|projects\/.*\/models/, 'Envelopes, limits and prices.'],
  ['Providers', /\/provider|aliases|virtual-models|routing/, 'Provider keys, aliases and routing.'],
  [
    'Evidence',
    /^\/v1\/(compliance|integrity|audit|governance|requests)/,
    'Events, exports, checkpoints and the keys that verify them.',
  ],
  ['Capture', /\/capture/, 'Stored requests and replies, and the sessions that they make up.'],
  ['Insights', /^\/v1\/dashboard|alert|webhook|metrics/, 'Spend and alerts.'],
  ['Access', /^\/v1\/(auth|users|projects|api-keys)/, 'Users, projects and API keys.'],
  ['Server', /./, 'Health, version and this document.'],
];

export const TAGS = SECTIONS.map(([name, , description]) => ({ name, description }));

export const tagsOf = (path: string) =>
  SECTIONS.filter(([, paths]) => paths.test(path))
    .slice(0, 1)
    .map(([name]) => name);
