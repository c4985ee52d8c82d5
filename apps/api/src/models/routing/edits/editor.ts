import { RE2JS } from 're2js';
import { isEncoded, isProtocolWord } from '../../../firewall/origin.js';
import { invalidRequest } from '../../../platform/errors.js';
import { JsonDocument } from '../../../platform/http/json-document.js';
import { REFERENCE, type Edit } from './edit.js';
import { EACH, parseField, type Step } from './field-path.js';
import { readTree, writeTree, type Tree } from './json-tree.js';

const MAX_GROWTH_CHARACTERS = 1024 * 1024;
const MAX_MATCHES = 100_000;

type Path = (string | number)[];
type Rewrite = Extract<Edit, { op: 'rewrite' }>;

/** What is to stand in a field's place. Undefined means no field, before or after. */
type Change = (tree: Tree | undefined, path: Path) => Tree | undefined;

const patterns = new WeakMap<Rewrite, RE2JS>();

function patternOf(edit: Rewrite): RE2JS {
  let pattern = patterns.get(edit);
  if (!pattern) patterns.set(edit, (pattern = RE2JS.compile(edit.pattern)));
  return pattern;
}

const pastLimit = (what: string) => invalidRequest('model', `the edits of its target would ${what}`);

/** Makes edits to one payload, within limits that they share. */
class Editor {
  changed = false;
  private growth = 0;
  private matches = 0;

  constructor(private readonly root: Tree) {}

  make(edit: Edit): void {
    this.follow(this.root, parseField(edit.field) ?? [], [], this.changeFor(edit));
  }

  private changeFor(edit: Edit): Change {
    if (edit.op === 'rewrite') return (tree, path) => tree && this.rewrite(tree, path, edit, true);
    const value = edit.op === 'set' ? JSON.stringify(edit.value) : undefined;
    return (tree, path) => {
      const before = tree && writeTree(tree);
      if (before === value) return tree;
      const key = before && value ? 0 : String(path.at(-1)).length;
      this.grow(value ? value.length + key - (before?.length ?? 0) : -(before?.length ?? 0));
      return value && readTree(value);
    };
  }

  /** Missing objects on the way are made only if something is put in them. Anything else in the way is left alone. */
  private follow(
    tree: Tree | undefined,
    [step, ...rest]: Step[],
    path: Path,
    change: Change,
  ): Tree | undefined {
    if (step === undefined) return change(tree, path);
    if (typeof step !== 'string') {
      if (!Array.isArray(tree)) return tree;
      return tree
        .map((item, index) =>
          step === EACH || step === index ? this.follow(item, rest, [...path, index], change) : item,
        )
        .filter((item) => item !== undefined);
    }
    const members = tree === undefined || tree === 'null' ? new Map<string, Tree>() : tree;
    if (!(members instanceof Map)) return tree;
    const member = this.follow(members.get(step), rest, [...path, step], change);
    if (member === undefined) {
      members.delete(step);
      return tree;
    }
    if (members !== tree) this.grow(String(path.at(-1)).length);
    return members.set(step, member);
  }

  /** @param isNamed the edit's path ends here, so even one of the protocol's own words is meant */
  private rewrite(tree: Tree, path: Path, edit: Rewrite, isNamed = false): Tree {
    if (Array.isArray(tree)) return tree.map((item, index) => this.rewrite(item, [...path, index], edit));
    if (tree instanceof Map) {
      // A provider refuses reasoning that is not as it signed it.
      if (!tree.has('signature'))
        for (const [key, member] of tree) tree.set(key, this.rewrite(member, [...path, key], edit));
      return tree;
    }
    if (!tree.startsWith('"')) return tree;
    const text = JSON.parse(tree) as string;
    if (!isNamed && (isProtocolWord(path) || isEncoded(path.at(-1) ?? '', text))) return tree;
    const rewritten = this.replaced(text, edit);
    return rewritten === text ? tree : JSON.stringify(rewritten);
  }

  private replaced(text: string, edit: Rewrite): string {
    const matcher = patternOf(edit).matcher(text);
    let [result, copied] = ['', 0];
    while (matcher.find()) {
      if (++this.matches > MAX_MATCHES) throw pastLimit(`replace more than ${MAX_MATCHES} matches`);
      const [start, end] = [matcher.start(), matcher.end()];
      // Each piece is counted before it is joined, since a replacement may repeat a long match many times.
      const pieces = edit.replacement
        .split(REFERENCE)
        .map((piece, index) =>
          index % 2 === 0 || piece === '$' ? piece : (matcher.group(Number(piece)) ?? ''),
        );
      this.grow(pieces.reduce((sum, { length }) => sum + length, start - end));
      [result, copied] = [result + text.slice(copied, start) + pieces.join(''), end];
    }
    return result + text.slice(copied);
  }

  private grow(characters: number): void {
    this.changed = true;
    if ((this.growth += characters) > MAX_GROWTH_CHARACTERS)
      throw pastLimit(`add more than ${MAX_GROWTH_CHARACTERS} characters to this request`);
  }
}

/** The payload after the edits, or the payload itself if none of them finds anything to change. */
export function withEdits(payload: JsonDocument, edits: readonly Edit[]): JsonDocument {
  if (edits.length === 0) return payload;
  const root = readTree(payload.text);
  const editor = new Editor(root);
  for (const edit of edits) editor.make(edit);
  return editor.changed ? JsonDocument.parse(writeTree(root)) : payload;
}
