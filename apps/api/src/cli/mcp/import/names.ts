const MAX_SLUG_LENGTH = 56;

/** `GitHub (work)` gives `github-work`. */
export function slugFor(name: string): string {
  const plain = name.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const joined = plain.replace(/[^a-z0-9_-]+/g, '-').replace(/[_-]{2,}/g, '-');
  return joined.slice(0, MAX_SLUG_LENGTH).replace(/^[_-]|[_-]$/g, '') || 'server';
}

/** The first of `name`, `name-2`, `name-3`… that will do. A second run therefore comes to the same one. */
export function firstName(name: string, willDo: (name: string) => boolean): string {
  for (let count = 1; ; count++) {
    const each = count === 1 ? name : `${name}-${count}`;
    if (willDo(each)) return each;
  }
}
