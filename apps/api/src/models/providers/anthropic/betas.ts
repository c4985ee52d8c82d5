import type { JsonObject } from '#evidence';
import { objectAt } from '../reply-fields.js';

export const BINDING_BETA = 'thinking-binding-controls-2026-08-01';

/** The beta for the one such field that Keel itself may add to a request. */
export const betasFor = ({ thinking }: JsonObject) =>
  objectAt(thinking).block_binding ? [BINDING_BETA] : [];
