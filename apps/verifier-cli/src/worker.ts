import { parentPort } from 'node:worker_threads';
import { findForgery, type SignatureCheck } from '#evidence';
import { nodePrimitives } from '#evidence/node';

parentPort?.on('message', (checks: SignatureCheck[]) =>
  parentPort?.postMessage(findForgery(nodePrimitives, checks)),
);
