import { FIELDS } from '#policy';
import { useGet } from '../../api/queries.js';

/** What a form can offer: the fields and values of the project's keys and recent requests. */
export function useSeen() {
  const items = useGet('/v1/policy-fields').data?.items ?? [];
  const entriesOf = (field: string) => items.find((each) => each.field === field)?.values ?? [];
  return {
    fields: [...new Set([...items.map(({ field }) => field), ...FIELDS])],
    valuesOf: (field: string) => entriesOf(field).map(({ value }) => value),
    textsOf: (field: string) => entriesOf(field).map(({ value }) => String(value)),
    /** Each key's name, by its id. */
    keys: Object.fromEntries(
      entriesOf('key_id').map(({ value, name }) => [String(value), name ?? String(value)]),
    ),
  };
}
