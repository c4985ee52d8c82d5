/** What a web page or a chat leaves at the edges of a copied word. */
const UNSEEN_EDGES = /^[\s\u200b]+|(?<![\s\u200b])[\s\u200b]+$/g;
const QUOTED = /^["'`“”‘’]([^"'`“”‘’]+)["'`“”‘’][,;]?$/;
/** Base64 has `=` only at its end, so a key in it is never taken for a name and a value. */
const ASSIGNED =
  /^(?:export |set |\$env:)?"?(?:[A-Z][A-Z\d_]*|[\w-]*api[_-]?[Kk]ey|Authorization)"? *(?:=|: ) *((?:"?Bearer )?[^=\s]\S*)(?: +#.*)?$/;
const SCHEME = /^Bearer +(.+)$/i;

/** The key in what was pasted for one: a line of a `.env` file, a header, or a string in quotes. */
export function keyIn(pasted: string): string {
  let text = pasted.replace(UNSEEN_EDGES, '');
  for (const wrapping of [QUOTED, ASSIGNED, QUOTED, SCHEME]) text = wrapping.exec(text)?.[1] ?? text;
  return text;
}
