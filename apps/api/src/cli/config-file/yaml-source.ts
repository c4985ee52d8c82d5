import { isSafeNumber } from 'lossless-json';
import {
  LineCounter,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  parseDocument,
  type ParsedNode,
  type Pair,
  type Scalar,
  type YAMLError,
} from 'yaml';
import { z } from 'zod';
import { StartupError } from '../../platform/errors.js';

const MAX_LENGTH = 256 * 1024;
const MAX_KEY_LENGTH = 512;
/** The library searches the document for each alias. */
const MAX_ALIASES = 1000;
const MAX_DEPTH = 64;
/** These two count an alias as all that it stands for. */
const MAX_VALUES = 20_000;
const MAX_CHARACTERS = 512 * 1024;

/** What a word processor or a web page leaves around a word. YAML would take it for part of the word. */
const PASTED_EDGE = /^[“”„‘’\u00a0\u200b\u3000\ufeff]|[\u00a0\u200b\u3000\ufeff]$/u;

interface Size {
  values: number;
  characters: number;
}

/** Where a syntax error is, and its likely cause in place of the parser's symptom. */
function explain(
  { code, message, pos: [offset] }: YAMLError,
  text: string,
): [offset: number, problem: string] {
  if (code === 'MULTIPLE_DOCS') return [offset, 'a second document begins here'];
  if (code === 'RESOURCE_EXHAUSTION') return [offset, `this is nested more than ${MAX_DEPTH} levels deep`];
  if (text.startsWith('```', offset)) return [offset, 'this is a Markdown fence, so remove the line'];
  if (text.startsWith('${', offset - 1)) return [offset, 'inside { } or [ ], put "${NAME}" in quotes'];
  const pasted = /(?<=:)\u00a0/.exec(text);
  if (pasted) return [pasted.index, 'this is a no-break space. Type a plain one.'];
  return [offset, `this is not valid YAML: ${message}`];
}

/** A YAML file's value, and where in the file each part of it is. */
export class YamlSource {
  readonly value: unknown;
  private readonly lines = new LineCounter();
  /** By field, as in `policies[0].name`. */
  private readonly offsets = new Map<string, number>();
  private readonly anchors = new Map<string, Size & { isMap: boolean }>();
  private aliases = 0;
  private readonly size: Size = { values: 0, characters: 0 };

  constructor(
    readonly name: string,
    text: string,
  ) {
    if (text.length > MAX_LENGTH) throw new StartupError(`${name} is longer than ${MAX_LENGTH} characters.`);
    // The library's own messages quote the line, which may hold a secret. Its check of keys is quadratic.
    const options = { prettyErrors: false, uniqueKeys: false, stringKeys: true, resolveKnownTags: false };
    const document = parseDocument(text, {
      ...options,
      schema: 'core',
      merge: true,
      lineCounter: this.lines,
    });
    const [problem] = [...document.errors, ...document.warnings];
    if (problem) throw this.errorAt(...explain(problem, text));
    if (!isMap(document.contents))
      throw this.errorAt(document.contents?.range[0] ?? 0, 'expected settings, beginning with "version: 1"');
    this.inspect(document.contents, []);
    this.value = document.toJS({ maxAliasCount: -1 });
  }

  /** `keel.yaml:12:5` for a field, or for the nearest thing around it that the file spells out. */
  locate(field: string): string {
    for (let end = field.length; end > 0; end--) {
      const offset = /^[.[]?$/.test(field.charAt(end)) ? this.offsets.get(field.slice(0, end)) : undefined;
      if (offset !== undefined) return this.position(offset);
    }
    return this.position(0);
  }

  error(field: string, problem: string): StartupError {
    return new StartupError(`${this.locate(field)}: ${field}: ${problem}`);
  }

  private position(offset: number): string {
    const { line, col } = this.lines.linePos(offset);
    return `${this.name}:${line}:${col}`;
  }

  private errorAt(offset: number, problem: string): StartupError {
    return new StartupError(`${this.position(offset)}: ${problem}`);
  }

  /** Visits each node once, and expands nothing, so a file past a limit is refused before it can grow. */
  private inspect(node: ParsedNode | null, path: PropertyKey[]): void {
    if (!node) return;
    const [offset] = node.range;
    if (path.length > MAX_DEPTH)
      throw this.errorAt(offset, `this is nested more than ${MAX_DEPTH} levels deep`);
    if (isAlias(node)) {
      if (++this.aliases > MAX_ALIASES)
        throw this.errorAt(offset, `the file passes ${MAX_ALIASES} aliases here`);
      const size = this.anchors.get(node.source);
      if (!size)
        throw this.errorAt(offset, 'no anchor of this name ends before here. If it is text, quote it.');
      return this.count(offset, size);
    }
    const before = { ...this.size };
    // An alias inside its own anchor then finds none, rather than an earlier one of the same name.
    if (node.anchor) this.anchors.delete(node.anchor);
    this.count(offset, { values: 1, characters: isScalar(node) ? node.source.length : 0 });
    if (isScalar(node)) {
      this.checkScalar(node);
    } else if (isSeq(node)) {
      for (const [index, item] of node.items.entries()) this.member([...path, index], item.range[0], item);
    } else {
      const seen = new Set<string>();
      for (const pair of node.items) this.inspectPair(pair, path, seen);
    }
    const { values, characters } = this.size;
    if (node.anchor)
      this.anchors.set(node.anchor, {
        values: values - before.values,
        characters: characters - before.characters,
        isMap: isMap(node),
      });
  }

  private inspectPair(
    { key, value }: Pair<ParsedNode, ParsedNode | null>,
    path: PropertyKey[],
    seen: Set<string>,
  ): void {
    const [name, offset] = [isScalar(key) ? key.source : '', key.range[0]];
    if (seen.has(name)) throw this.errorAt(offset, 'this key is given twice');
    if (name === '__proto__' || name.length > MAX_KEY_LENGTH)
      throw this.errorAt(offset, 'this cannot be a key');
    // `{ usd: 12,50 }` is 12, and a key named 50.
    if (!value && /^\d/.test(name))
      throw this.errorAt(offset, 'a comma ends a value. Write 1200.50, or "$1,200.50" in quotes.');
    seen.add(name);
    this.inspect(key, path);
    this.member([...path, name], offset, value);
    const mergeable = (node: unknown) => (isAlias(node) ? this.anchors.get(node.source)?.isMap : isMap(node));
    if (name === '<<' && !(isSeq(value) ? value.items : [value]).every(mergeable))
      throw this.errorAt(offset, '<< merges only mappings');
  }

  private member(path: PropertyKey[], offset: number, node: ParsedNode | null): void {
    this.offsets.set(z.core.toDotPath(path), offset);
    this.inspect(node, path);
  }

  private count(offset: number, { values, characters }: Size): void {
    const tooLarge = (most: string) =>
      this.errorAt(offset, `with its aliases expanded, the file passes ${most} here`);
    if ((this.size.values += values) > MAX_VALUES) throw tooLarge(`${MAX_VALUES} keys and values`);
    if ((this.size.characters += characters) > MAX_CHARACTERS) throw tooLarge(`${MAX_CHARACTERS} characters`);
  }

  private checkScalar({ type, source, value, range: [offset] }: Scalar.Parsed): void {
    if (type === 'PLAIN' && PASTED_EDGE.test(source))
      throw this.errorAt(
        offset,
        'this has a curly quote or an invisible space at its edge. Retype it, or put it in straight quotes.',
      );
    if (typeof value !== 'number') return;
    if (
      !/^-?(0|[1-9]\d*)?(\.\d*)?(e[-+]?\d+)?$/i.test(source) ||
      !isSafeNumber(source.replace(/^(-?)\./, '$10.'))
    )
      throw this.errorAt(offset, 'this number would not be read as it is written. If it is text, quote it.');
  }
}
