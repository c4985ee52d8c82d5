import { destination, pino } from 'pino';

/** JSON lines on stderr. Pass errors as `{ err }`; never pass a key, a prompt or a reply. */
export const log = pino({ timestamp: pino.stdTimeFunctions.isoTime }, destination(2));
