export interface JsonScalar {
  /** Valid only until the next one is read. */
  path: readonly (string | number)[];
  start: number;
  /** As written, with its quotes if it is a string. */
  literal: string;
}

function closingQuote(json: string, opening: number): number {
  let at = opening + 1;
  while (at < json.length && json[at] !== '"') at += json[at] === '\\' ? 2 : 1;
  return at;
}

/** Every string and number that is a value in valid JSON, with where it is written. */
export function* jsonScalars(json: string): Generator<JsonScalar> {
  const tokens = /["[\]{},]|-?\d[\d.eE+-]*/g;
  const path: (string | number)[] = [];
  let expectingKey = false;
  for (let match; (match = tokens.exec(json));) {
    const { 0: token, index: start } = match;
    const last = path.at(-1);
    if (token === '{' || token === '[') {
      path.push(token === '{' ? '' : 0);
    } else if (token === '}' || token === ']') {
      path.pop();
    } else if (token === ',') {
      if (typeof last === 'number') path[path.length - 1] = last + 1;
    } else {
      if (token === '"') tokens.lastIndex = closingQuote(json, start) + 1;
      const literal = json.slice(start, tokens.lastIndex);
      if (expectingKey) path[path.length - 1] = JSON.parse(literal) as string;
      else yield { path, start, literal };
    }
    expectingKey = token === '{' || (token === ',' && typeof last === 'string');
  }
}
