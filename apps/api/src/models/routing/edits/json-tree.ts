/** JSON whose scalars stay as they were written, so that no number is rounded and no key means anything to JavaScript. */
export type Tree = string | Tree[] | Map<string, Tree>;

/** What comes between values, and then the start of the next one or the end of a container. */
const TOKEN = /[\s,:]*(["[\]{}]|[^\s,:[\]{}]+)/y;

/** @param json valid JSON */
export function readTree(json: string): Tree {
  let at = 0;
  const token = (): string => {
    TOKEN.lastIndex = at;
    const found = TOKEN.exec(json)?.[1] ?? '';
    at = TOKEN.lastIndex;
    if (found !== '"') return found;
    const start = at - 1;
    while (json[at] !== '"') at += json[at] === '\\' ? 2 : 1;
    return json.slice(start, ++at);
  };
  const value = (first: string): Tree => {
    if (first === '[') {
      const items: Tree[] = [];
      for (let next = token(); next !== ']'; next = token()) items.push(value(next));
      return items;
    }
    if (first !== '{') return first;
    const members = new Map<string, Tree>();
    for (let key = token(); key !== '}'; key = token())
      members.set(JSON.parse(key) as string, value(token()));
    return members;
  };
  return value(token());
}

export function writeTree(tree: Tree): string {
  if (typeof tree === 'string') return tree;
  if (Array.isArray(tree)) return `[${tree.map(writeTree).join(',')}]`;
  return `{${[...tree].map(([key, member]) => `${JSON.stringify(key)}:${writeTree(member)}`).join(',')}}`;
}
