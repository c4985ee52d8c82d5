const SEPARATOR = '__';

/** What rules, and clients of more than one server, call a tool or a prompt. */
export const prefixed = (slug: string, name: string) => `${slug}${SEPARATOR}${name}`;

/** A slug never holds the separator or ends in `_`, so the first one ends it. */
export function splitPrefixed(text: string): { slug: string; name: string } | undefined {
  const at = text.indexOf(SEPARATOR);
  return at > 0 ? { slug: text.slice(0, at), name: text.slice(at + SEPARATOR.length) } : undefined;
}
