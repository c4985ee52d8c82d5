import type { JsonObject } from '#evidence';
import { Findings, type Survey } from './findings.js';
import type { Shape } from './shapes.js';

function walkList(items: unknown[], shape: Shape, found: Findings): void {
  for (let index = 0; index < items.length; index++) {
    found.path.push(index);
    walk(items[index], shape, found);
    found.path.pop();
  }
}

function walkMembers(value: JsonObject, members: ReadonlyMap<string, Shape>, found: Findings): void {
  for (const name in value) {
    const member = value[name];
    if (member == null) continue;
    const shape = members.get(name);
    found.path.push(name);
    if (shape) walk(member, shape, found);
    else found.unknown();
    found.path.pop();
  }
}

function walkVariant(value: JsonObject, { variants, otherwise }: Shape, found: Findings): void {
  const variant = variants?.get(value.type ?? undefined);
  if (variant) return walk(value, variant, found);
  found.unknown();
  if (otherwise) found.quietly(() => walk(value, otherwise, found));
}

function walk(value: unknown, shape: Shape, found: Findings): void {
  if (value == null) return;
  if (!shape.free) {
    if (typeof value !== 'object') {
      if (!shape.scalar) return found.unknown();
    } else if (Array.isArray(value)) {
      if (!shape.items) return found.unknown();
      walkList(value, shape.items, found);
    } else if (shape.members) walkMembers(value as JsonObject, shape.members, found);
    else if (shape.variants) walkVariant(value as JsonObject, shape, found);
    else return found.unknown();
  }
  shape.note?.(value, found);
}

/** Reads a payload against its protocol's table, in one pass that does not read its text. */
export function survey(payload: JsonObject, shape: Shape): Survey {
  const found = new Findings(payload);
  walk(payload, shape, found);
  return found.result();
}
