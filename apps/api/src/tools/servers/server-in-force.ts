import type { Prompt, ServerCapabilities, Tool } from '@modelcontextprotocol/client';
import type { Upstream } from '../upstreams/upstream.js';

/** A definition as it was accepted. */
export interface Pinned<Definition> {
  definition: Definition;
  /** SHA-256 of its canonical JSON. */
  digest: string;
  /** Set while the server offers a definition that nobody has accepted. It is then neither listed nor called. */
  withheld?: 'changed' | 'new';
}

export interface PinnedTool extends Pinned<Tool> {
  /** For each call. */
  priceMicros: number;
}

/** A server that agents may reach, as a project's configuration has it. */
export interface ServerInForce extends Upstream {
  id: string;
  /** In milliseconds. It tells a later address from an earlier one. */
  addressSetAt: number;
  capabilities: ServerCapabilities;
  instructions: string | undefined;
  tools: ReadonlyMap<string, PinnedTool>;
  prompts: ReadonlyMap<string, Pinned<Prompt>>;
}
