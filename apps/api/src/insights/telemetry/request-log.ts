import { log } from '../../platform/log.js';
import type { Observer } from './observer.js';

/** One line for each request. The chain already records governed calls, so only a failure is above debug. */
export const requestLog: Observer = {
  request:
    (request) =>
    ({ route, status, durationMs }) => {
      const level = status >= 500 ? 'warn' : 'debug';
      if (!log.isLevelEnabled(level)) return;
      const { id: request_id, method, caller } = request;
      const project_id = caller && 'projectId' in caller ? caller.projectId : undefined;
      log[level](
        { request_id, project_id, method, route, status, duration_ms: Math.round(durationMs) },
        'request',
      );
    },
};
