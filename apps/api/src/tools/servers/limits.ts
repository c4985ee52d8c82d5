export const MAX_SERVERS = 200;
/** Of one server's tools, and of its prompts. */
export const MAX_DEFINITIONS = 10_000;
/** As JSON. */
export const MAX_DEFINITION_BYTES = 256 * 1024;
export const MAX_LIST_BYTES = 32 * 1024 * 1024;
/** Of a name, with its server's prefix if it is a tool's. */
export const MAX_NAME_LENGTH = 128;
/** For reading all that a server offers. */
export const READ_SECONDS = 60;
/** How long work on definitions goes on before calls are served again. */
export const TURN_MS = 2;
