import type { JsonObject } from '#evidence';
import { objectAt, objectsAt, textAt } from './reply-fields.js';

/** The status that an error would have had, had it not come inside a 200. */
const CODES_BY_STATUS: [status: number, codes: string[]][] = [
  [
    400,
    [
      // OpenAI and Anthropic, and the servers that copy them
      'invalid_request_error',
      'invalid_request',
      'context_length_exceeded',
      'string_above_max_length',
      'invalid_prompt',
      'invalid_value',
      'content_filter',
      'content_policy_violation',
      'bio_policy',
      'cyber_policy',
      'data_residency_mismatch',
      'previous_response_not_found',
      // The images of a Responses request
      'invalid_image',
      'invalid_image_format',
      'invalid_image_mode',
      'invalid_image_url',
      'invalid_base64_image',
      'image_too_large',
      'image_too_small',
      'image_parse_error',
      'image_content_policy_violation',
      'image_file_too_large',
      'image_file_not_found',
      'unsupported_image_media_type',
      'empty_image_file',
      'failed_to_download_image',
      // Gemini, Bedrock and Qwen
      'INVALID_ARGUMENT',
      'validationException',
      'data_inspection_failed',
    ],
  ],
  [401, ['authentication_error', 'invalid_api_key', 'UNAUTHENTICATED']],
  [402, ['billing_error']],
  [403, ['permission_error', 'PERMISSION_DENIED', 'accessDeniedException']],
  [404, ['not_found_error', 'model_not_found', 'NOT_FOUND']],
  [413, ['request_too_large']],
  [
    429,
    [
      'rate_limit_error',
      'rate_limit_exceeded',
      'too_many_requests',
      'insufficient_quota',
      'RESOURCE_EXHAUSTED',
      'throttlingException',
    ],
  ],
  [502, ['server_error']],
  [503, ['overloaded_error', 'server_is_overloaded', 'slow_down', 'serviceUnavailableException']],
];

const STATUS_OF_CODE = new Map(
  CODES_BY_STATUS.flatMap(([status, codes]) => codes.map((code) => [code, status] as const)),
);

/** A provider's error, in no provider's shape. */
export interface ProviderError {
  status: number;
  /** Every name that it is given, the most exact first. */
  codes: string[];
  message: string;
  /** Its own members, wherever they were nested. */
  members: JsonObject;
}

const asStatus = (value: unknown) =>
  (typeof value === 'number' || typeof value === 'string') && /^[45]\d\d$/.test(String(value))
    ? Number(value)
    : undefined;

/** The error in a reply or in an event, if it has one. OpenRouter puts that of a model in the model's choice. */
export const errorIn = (body: JsonObject) =>
  body.error ?? objectsAt(body.choices).find(({ error }) => error != null)?.error;

/**
 * Reads any provider's error: they differ in little but nesting and the name of the code.
 *
 * @param status the reply's, unless the error came inside a 200
 */
export function readError(body: JsonObject, status?: number): ProviderError {
  const error = errorIn(body);
  const members = { ...body, ...objectAt(error ?? objectAt(body.response).error) };
  const codes = [members.code, members.status, members.type].map(textAt).filter(Boolean);
  const named = codes.map((code) => STATUS_OF_CODE.get(code)).find(Boolean);
  return {
    status: status ?? asStatus(members.code) ?? asStatus(members.status_code) ?? named ?? 502,
    codes,
    message: textAt(members.message) || textAt(error),
    members,
  };
}
