export const CATEGORIES = [
  'permit',
  'execution',
  'policy',
  'budget',
  'access',
  'evidence',
  'operations',
] as const;
export type Category = (typeof CATEGORIES)[number];

/** The first word of each event type, by category. Any other is `operations`. */
const SUBJECTS: Record<Exclude<Category, 'operations'>, string[]> = {
  permit: ['permit', 'mcp_decision'],
  execution: ['execution', 'usage', 'job'],
  policy: ['policy', 'alias', 'virtual_model', 'mcp_server', 'config'],
  budget: ['budget', 'budget_envelope', 'price'],
  access: ['api_key', 'provider', 'provider_key', 'project', 'member', 'user', 'callback_secret', 'capture'],
  evidence: ['export', 'checkpoint', 'signing_key', 'integrity'],
};

export const CATEGORY_OF_SUBJECT: ReadonlyMap<string, Category> = new Map(
  Object.entries(SUBJECTS).flatMap(([category, subjects]) =>
    subjects.map((subject) => [subject, category as Category] as const),
  ),
);

export function categoryOf(eventType: string): Category {
  return CATEGORY_OF_SUBJECT.get(eventType.split('.', 1)[0] ?? '') ?? 'operations';
}
