/** The members in which providers' protocols carry what is said to a model. */
const SPOKEN = new Set([
  'content',
  'text',
  'input',
  'prompt',
  'system',
  'instructions',
  'arguments',
  'output',
]);

interface Text {
  /** The speaker's role, or else the member's name. */
  place: string;
  text: string;
}

function* textsIn(value: unknown, member: string, role?: string): Generator<Text> {
  if (typeof value === 'string') {
    if (SPOKEN.has(member)) yield { place: role ?? member, text: value };
  } else if (Array.isArray(value)) {
    for (const item of value) yield* textsIn(item, member, role);
  } else if (typeof value === 'object' && value !== null) {
    const speaker = 'role' in value && typeof value.role === 'string' ? value.role : role;
    for (const [name, inner] of Object.entries(value)) yield* textsIn(inner, name, speaker);
  }
}

/** The words in a provider's payload, in order, for a reviewer to read before the payload itself. */
export function textsOf(body: string): Text[] {
  try {
    return [...textsIn(JSON.parse(body), '')];
  } catch {
    return [];
  }
}
