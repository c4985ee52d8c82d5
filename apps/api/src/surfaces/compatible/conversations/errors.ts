import { ApiError } from '../../../platform/errors.js';
import { MAX_ITEMS } from './items.js';

const MAX_QUOTED_CHARACTERS = 200;

const CAUSES = {
  foreign: 'It was made with another API key.',
  expired: 'It has expired.',
  deleted: 'It was deleted.',
  unknown: 'Keel keeps only the replies of POST /v1/responses, and none when `store` is false.',
  off: 'The operator of this server has turned stored conversations off.',
  partial:
    'Keel has this reply but not all that came before it, so only the provider that wrote it can continue it.',
};
export type Cause = keyof typeof CAUSES;

// The statuses, the code and the first sentences are OpenAI's, which clients look for before they send a whole history.
const notFound = (what: string, id: string, cause: Cause) =>
  `${what} with id '${id.slice(0, MAX_QUOTED_CHARACTERS)}' not found. ${CAUSES[cause]}`;

export const previousNotFound = (id: string, cause: Cause) =>
  new ApiError(400, 'previous_response_not_found', notFound('Previous response', id, cause), {
    field: 'previous_response_id',
  });

export const itemNotFound = (id: string, cause: Cause) =>
  new ApiError(404, 'not_found', notFound('Item', id, cause), { field: 'input' });

export const replyNotFound = (id: string, cause: Cause) =>
  new ApiError(404, 'not_found', notFound('Response', id, cause));

export const conversationTooLarge = (maxBytes: number) =>
  new ApiError(
    413,
    'request_too_large',
    `input: with the stored items that it names, is over the limit of ${maxBytes} bytes or ${MAX_ITEMS} items; start a new conversation`,
    { field: 'input' },
  );
