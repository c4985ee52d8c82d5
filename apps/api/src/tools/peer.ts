import type {
  ClientCapabilities,
  InputRequests,
  InputResponses,
  LoggingMessageNotificationParams,
  Progress,
} from '@modelcontextprotocol/client';

/** The agent's end of one request, in whichever era of the protocol it speaks. */
export interface Peer {
  /** What it can be asked. */
  capabilities: ClientCapabilities;
  /** Each is absent if the agent does not want it. */
  progress?: (progress: Progress) => void;
  log?: (message: LoggingMessageNotificationParams) => void;
  /** Puts a server's questions to it, and waits for its answers. Rejects if it leaves. */
  ask?: (requests: InputRequests) => Promise<InputResponses>;
}
