export { verifyCheckpoint, type CheckpointOptions } from './checkpoint.js';
export type { Claim, ClaimName } from './claims.js';
export { verifyExport, type ExportOptions } from './export.js';
export { VerificationFailure, printable } from './failure.js';
export { MAX_DOCUMENT_BYTES, asPlainUtf8 } from './json/document.js';
export { verifyPermit, type PermitOptions } from './permit-file.js';
export { failed, startVerification, type Verification } from './result.js';
export { findForgery, portableRuntime, type Runtime, type SignatureCheck } from './runtime.js';
export type { TrustOptions } from './trust.js';
