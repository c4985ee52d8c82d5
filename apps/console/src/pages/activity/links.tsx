import type { ReactNode } from 'react';
import { Link, useLocation, useSearchParams } from 'wouter';
import { Badge, Clipped } from '../../ui/values.js';
import { Named } from '../actor.js';

export const activityHref = (filters: Record<string, string>) =>
  `/activity?${new URLSearchParams(filters).toString()}`;

/** Marks a request that was made with a short-lived key, derived from the key that is named. */
export const Derived = ({ is }: { is: boolean | undefined }) =>
  is && (
    <>
      {' '}
      <Badge>derived</Badge>
    </>
  );

/** The id goes in the query, where a value such as `..` cannot change the path. */
export function SubjectLink({
  of: { subject_type: type, subject_id: id, key_is_derived },
}: {
  of: { subject_type: string; subject_id: string; key_is_derived?: boolean };
}) {
  const isKey = type === 'api_key';
  const Text = isKey ? Named : Clipped;
  return (
    <>
      <Link href={`/activity/subject?${new URLSearchParams({ type, id }).toString()}`}>
        <Text>{`${type}:${id}`}</Text>
      </Link>
      <Derived is={isKey && key_is_derived} />
    </>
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
