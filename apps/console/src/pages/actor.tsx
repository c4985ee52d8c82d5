import { useGet } from '../api/queries.js';
import { Clipped } from '../ui/values.js';

/** A member's address. Anyone else, such as a key or a user who has left, is shown by id. */
export function Actor({ id }: { id: string }) {
  const members = useGet('/v1/projects/{project_id}/members').data?.items;
  return <Clipped>{members?.find((member) => member.id === id)?.email ?? id}</Clipped>;
}
