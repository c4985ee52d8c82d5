import type { ReactNode } from 'react';
import { Link, useLocation, useSearchParams } from 'wouter';
import { Clipped } from '../../ui/values.js';

export const activityHref = (filters: Record<string, string>) =>
  `/activity?${new URLSearchParams(filters).toString()}`;

/** The id goes in the query, where a value such as `..` cannot change the path. */
export function SubjectLink({
  of: { subject_type: type, subject_id: id },
}: {
  of: { subject_type: string; subject_id: string };
}) {
  return (
    <Link href={`/activity/subject?${new URLSearchParams({ type, id }).toString()}`}>
      <Clipped>{`${type}:${id}`}</Clipped>
    </Link>
  );
}

/** Opens a permit over the current page. */
export function PermitLink({
  id,
  className = 'row-link',
  children,
}: {
  id: string;
  className?: string;
  children: ReactNode;
}) {
  const [location] = useLocation();
  const search = new URLSearchParams(useSearchParams()[0]);
  search.set('permit', id);
  return (
    <Link className={className} href={`${location}?${search.toString()}`}>
      {children}
    </Link>
  );
}
