/**
 * The rule engine: (policy snapshot, request, counters) → verdict. Pure and deterministic, so that an
 * auditor can recompute any decision from what its permit signed.
 */
export { recordedIn, resultKey, type ArgumentResult } from './arguments.js';
export { closedObject, explained, likeliest, microsSchema, unknownName } from './authoring.js';
export { OPERATORS, conditionSchema, leavesOf, type Condition, type Operator } from './conditions.js';
export * from './counters.js';
export * from './demand.js';
export * from './document.js';
export * from './evaluate.js';
export * from './facts.js';
export { FIELDS, OPEN_FIELDS, visibleFields } from './fields.js';
export * from './key-limits.js';
export { MCP_OPERATIONS, mcpFacts, prefixed, splitPrefixed, type McpTarget } from './kinds.js';
export { Reading, envelopeLimit, type Limit } from './limits.js';
export { LOWEST_FITTED_CAP, LOWEST_SHARED_CAP } from './managed-cap.js';
export { matchRules, trace } from './matching.js';
export * from './meters.js';
export { PROVIDER_SPELLINGS, modelMatcher, plainModelName } from './model-names.js';
export * from './overrides.js';
export { patternProblem } from './patterns.js';
export { canReach } from './reach.js';
export { ReplayMismatch } from './replay/mismatch.js';
export type { Recomputed } from './replay/recomputer.js';
export { Replay } from './replay/replay.js';
export { approvalRequirementSchema, type ApprovalRequirement } from './review.js';
export * from './snapshot.js';
export { fillTemplate, parameterAt } from './template-filling.js';
export { isForbidden, judgeArguments } from './tool-calls.js';
export * from './verdict.js';
export { isTextField } from './warnings/field-types.js';
export { perFor } from './warnings/scopes.js';
export { below, type KnownServer, type Surroundings, type Warning } from './warnings/surroundings.js';
export { Traffic } from './warnings/traffic.js';
export { ValueSet } from './warnings/value-set.js';
export * from './warnings/warnings.js';
