/**
 * The evidence formats: how chain entries, permits, closures and manifests are hashed, signed and
 * checked. Pure, and runs in a browser too.
 */
export * from './canonical.js';
export * from './chain.js';
export * from './checkpoint.js';
export * from './closure.js';
export * from './keys.js';
export * from './manifest.js';
export * from './permit.js';
export * from './primitives.js';
export * from './statement.js';
export * from './time.js';
export * from './verify/index.js';
export { checkReceipts } from './verify/timestamps.js';
