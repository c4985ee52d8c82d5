// Reads prompts/*.txt: one prompt a line, under "# heading" lines. ↵ is a line break, a leading [tool] makes
// the text a tool's result, ‹openai› is a value from fakes.js, and ‹visa|spaced› or ‹some text|tags› disguises one.
import { readFileSync } from 'node:fs';
import { disguises, fakes } from './fakes.js';

function expand(line) {
  return line.replaceAll('↵', '\n').replace(/‹([^|›]+)(?:\|(\w+))?›/g, (_, name, disguise, at) => {
    const value = Object.hasOwn(fakes, name) ? fakes[name](`${at}${line}`) : undefined;
    if (disguise) return disguises[disguise](value ?? name);
    if (!value) throw new Error(`No fake is called ${name}`);
    return value;
  });
}

/** Each prompt of a file as `{ line, kind, payload }`. */
export function readPrompts(name) {
  const prompts = [];
  let kind;
  for (const line of readFileSync(new URL(`prompts/${name}.txt`, import.meta.url), 'utf8').split(/\r?\n/)) {
    if (line.startsWith('# ')) kind = line.slice(2);
    else if (line !== '') {
      const role = line.startsWith('[tool] ') ? 'tool' : 'user';
      prompts.push({
        line,
        kind,
        payload: { messages: [{ role, content: expand(line.replace(/^\[tool\] /, '')) }] },
      });
    }
  }
  return prompts;
}
