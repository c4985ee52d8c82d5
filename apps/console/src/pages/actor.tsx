import { useNamed } from '../api/names.js';
import { Clipped } from '../ui/values.js';

/** An id, or a text with ids in it, by name. An id that has none, such as that of a user who has left, stays. */
export function Named({ children }: { children: string }) {
  return <Clipped>{useNamed(children)}</Clipped>;
}

/** Whoever did something: a user's address, or a key's name. */
export function Actor({ id }: { id: string }) {
  return <Named>{id}</Named>;
}
