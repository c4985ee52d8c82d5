import type { Reply } from '../calls/reply.js';
import type { Permit } from '../permits/permit.js';
import type { Answer } from './upstreams/upstream.js';

/** Why an allowed request has no answer for its caller. */
export interface Problem {
  status: number;
  code: string;
  /** For a model to read. It says whether the tool may have run. */
  message: string;
  mayHaveRun: boolean;
}

/** How a surface words each way in which a request to an MCP server can end. */
export interface ToolPresenter {
  /** A denial, a throttle or a challenge. */
  refused(permit: Permit): Reply;
  /** The answer has been scrubbed, and has passed the firewall. */
  answered(permit: Permit, answer: Answer, costMicros: number): Reply;
  failed(permit: Permit, problem: Problem, costMicros: number): Reply;
}
