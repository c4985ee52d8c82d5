/** A client for Keel's HTTP API. It needs only `fetch`, so it runs on Node 20 or later and in a browser. */
export type {
  BodyOf,
  CallOptions,
  Method,
  ParamsOf,
  PathFor,
  QueryOf,
  ReplyOf,
  RouteOptions,
  Schemas,
  Subject,
} from './api.js';
export { KeelClient } from './client.js';
export type { ExportRequest } from './clients/evidence.js';
export { textOf, type Execution, type ExecutionEvent, type ExecutionRequest } from './clients/executions.js';
export type { GovernanceEvent } from './clients/governance-events.js';
export type { GovernedCallOptions } from './clients/governed-call.js';
export type { JobRequest } from './clients/jobs.js';
export type { McpCall, McpConnection, McpConnectionOptions } from './clients/mcp.js';
export type { Permit, PermitRequest, UsageReport, WaitOptions } from './clients/permits.js';
export { KeelError, ThrottledError } from './errors.js';
export type { components, paths } from './generated/api.js';
export { paged, type Page, type Paged } from './pages.js';
export { UsageNotReportedError, type Grant, type Permitted, type WithPermitOptions } from './permit-first.js';
export { permitIdOf } from './permit-id.js';
export type { KeelOptions } from './providers/wrapper.js';
export { DEFAULT_RETRY_CONFIG, type RetryConfig } from './retry.js';
export type { KeelClientOptions } from './transport.js';
export { verifyPermit, type PermitClaims, type PermitExpectations } from './verify-permit.js';
