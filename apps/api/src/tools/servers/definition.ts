// One definition that a server sent, made fit to keep.
import { hash } from 'node:crypto';
import { isSpecType } from '@modelcontextprotocol/server';
import { canonicalJson, isJsonObject } from '#evidence';
import { prefixed } from '#policy';
import { MAX_JSON_DEPTH } from '../../platform/http/json-document.js';
import type { Scrubber } from '../../platform/secrets/scrubber.js';
import type { DefinitionKind } from './definition.schemas.js';
import { MAX_DEFINITION_BYTES, MAX_NAME_LENGTH } from './limits.js';

export interface Definition {
  kind: DefinitionKind;
  name: string;
  json: string;
  digest: string;
}

/** A definition that cannot be served. The message completes "It …". */
export class Unfit extends Error {}

/** A server's words, fit to store and to show on one line. */
export function quotable(text: string, scrubber: Scrubber): string {
  return scrubber
    .text(text)
    .slice(0, MAX_NAME_LENGTH)
    .toWellFormed()
    .replace(/[\p{Cc}\p{Cf}]/gu, '\uFFFD');
}

function scrubbed(value: unknown, scrubber: Scrubber, depth = 0): unknown {
  if (depth > MAX_JSON_DEPTH) throw new Unfit(`is nested more than ${MAX_JSON_DEPTH} levels deep`);
  if (typeof value === 'string') return scrubber.text(value).toWellFormed();
  if (typeof value === 'number' && !Number.isFinite(value)) throw new Unfit('holds a number out of range');
  const inner = (member: unknown) => scrubbed(member, scrubber, depth + 1);
  if (Array.isArray(value)) return value.map(inner);
  return isJsonObject(value)
    ? Object.fromEntries(Object.entries(value).map((pair) => pair.map(inner)))
    : value;
}

function nameOf(kind: DefinitionKind, value: unknown, slug: string): string {
  if (kind === 'instructions') return kind;
  // One malformed definition would make a client refuse the whole list, with every other server's.
  if (!(kind === 'tool' ? isSpecType.Tool(value) : isSpecType.Prompt(value)))
    throw new Unfit(`does not have the form that the protocol gives a ${kind}`);
  const { name } = value as { name: string };
  if (prefixed(slug, name).length > MAX_NAME_LENGTH)
    throw new Unfit(`has a name of more than ${MAX_NAME_LENGTH} characters, with "${prefixed(slug, '')}"`);
  if (kind === 'tool' && !/^[\w.-]+$/.test(name))
    throw new Unfit('has a name that clients cannot take: use only letters, digits, _, . and -');
  if (!/^[^\p{Cc}\p{Cf}]+$/u.test(name))
    throw new Unfit('has an empty name, or an invisible character in it');
  return name;
}

/** Throws `Unfit`. */
export function definitionOf(
  kind: DefinitionKind,
  sent: unknown,
  slug: string,
  scrubber: Scrubber,
): Definition {
  const value = scrubbed(sent, scrubber);
  const json = JSON.stringify(value);
  if (Buffer.byteLength(json) > MAX_DEFINITION_BYTES)
    throw new Unfit(`is larger than ${MAX_DEFINITION_BYTES / 1024} KiB`);
  return { kind, name: nameOf(kind, value, slug), json, digest: hash('sha256', canonicalJson(value)) };
}
