export * from './export.js';
export * from './failure.js';
export * from './key-manifest.js';
