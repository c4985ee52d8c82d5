/**
 * The rule engine: (policy snapshot, request) → verdict. Pure and deterministic, so that an auditor can
 * recompute any decision from what its permit signed.
 */
export * from './demand.js';
export * from './document.js';
export * from './evaluate.js';
export * from './facts.js';
export * from './snapshot.js';
