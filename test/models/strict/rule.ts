import { z } from 'zod';

/**
 * One thing that a provider refuses.
 *
 * @param source where that is recorded
 * @param check from `{ provider, model, body, headers }` to the reason for refusing it, or to something falsy
 */
export const rule = (name, source, check) => ({ name, source, check });

/** Rules that hold for some requests only. */
export const when = (applies, rules) =>
  rules.map((each) => ({ ...each, check: (request) => applies(request) && each.check(request) }));

/** Rules written for another form of the request. */
export const through = (convert, rules) =>
  rules.map((each) => ({ ...each, check: (request) => each.check(convert(request)) }));

/** The first reason that `check` gives for any of the values. */
export const firstOf = (values, check) => values.map(check).find(Boolean);

export const repeated = (values) => values.find((value, index) => values.indexOf(value) < index);

export const given = (fields, names) => names.find((name) => fields?.[name] != null);

export const words = (list) => list.trim().split(/\s+/);

export const anyObject = z.record(z.string(), z.unknown());

export const between = (least, most) => z.number().min(least).max(most);

/** Optional fields whose values are not looked at. */
export const unchecked = (names) => Object.fromEntries(words(names).map((name) => [name, z.unknown()]));

const nullish = (fields) =>
  Object.fromEntries(Object.entries(fields).map(([name, schema]) => [name, schema.nullish()]));

/** An object with no other fields than these. */
export const closed = (required, optional = {}) => z.strictObject({ ...required, ...nullish(optional) });

export const tagged = (type, required = {}, optional = {}) =>
  closed({ type: z.literal(type), ...required }, optional);

/** Objects of these types, whose other fields are not looked at. */
export const otherTypes = (types) => z.looseObject({ type: z.enum(words(types)) });

export const byType = (...kinds) => z.discriminatedUnion('type', kinds);

export const textOr = (part) => z.union([z.string(), z.array(part)]);
