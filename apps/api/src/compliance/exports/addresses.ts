import type { ProjectCaller } from '../../identity/caller.js';
import { ApiError } from '../../platform/errors.js';
import type { ExportRequest } from './export-types.js';

/** A client key lives inside an application, which has no business knowing how to reach a project's people. */
function wouldSeeAddresses(caller: ProjectCaller, { export_type, filters }: ExportRequest): boolean {
  const isClientKey = caller.kind === 'key' && caller.key.scope === 'client';
  return isClientKey && export_type === 'access_review' && filters.include_email_addresses !== false;
}

export function assertMayRead(caller: ProjectCaller, request: ExportRequest): void {
  if (!wouldSeeAddresses(caller, request)) return;
  const message = "An access review with users' e-mail addresses needs an admin key or a user.";
  throw new ApiError(403, 'insufficient_scope', message);
}

/** The request, less any addresses that its caller did not ask for and may not read. */
export function asReadableBy(caller: ProjectCaller, request: ExportRequest): ExportRequest {
  if (request.filters.include_email_addresses) assertMayRead(caller, request);
  if (!wouldSeeAddresses(caller, request)) return request;
  return { ...request, filters: { ...request.filters, include_email_addresses: false } };
}
