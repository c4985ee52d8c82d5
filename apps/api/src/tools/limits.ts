/** As JSON. */
export const MAX_ARGUMENT_BYTES = 4 * 1024 * 1024;
export const MAX_RESULT_BYTES = 16 * 1024 * 1024;
