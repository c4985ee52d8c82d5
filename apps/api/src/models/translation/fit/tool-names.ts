import { hash } from 'node:crypto';
import type { Tool, ToolName } from '../neutral.js';

/** What every provider takes, so that a name stays the same when a conversation moves between them. */
const ACCEPTED = /^[A-Za-z_][\w-]{0,63}$/;
/** OpenAI's name for the namespace of tools that have none. */
const DEFAULT_NAMESPACE = 'functions';

const isPlain = ({ namespace = DEFAULT_NAMESPACE }: ToolName) => namespace === DEFAULT_NAMESPACE;
const identityOf = (tool: ToolName) => JSON.stringify([isPlain(tool) ? null : tool.namespace, tool.name]);

export const flatName = (tool: ToolName) => (isPlain(tool) ? tool.name : `${tool.namespace}__${tool.name}`);

/** A tool that is defined twice keeps its first place and its last definition. */
export const distinct = (tools: Tool[]) => [
  ...new Map(tools.map((tool) => [identityOf(tool), tool])).values(),
];

/** The names under which a provider is offered the caller's tools, and the way back. */
export class ToolNames {
  private readonly sentNames = new Map<string, string>();
  private readonly tools = new Map<string, ToolName>();

  constructor(offered: ToolName[]) {
    // A tool with no namespace has the first claim to its name.
    for (const tool of [...offered.filter(isPlain), ...offered]) this.sent(tool);
  }

  sent(tool: ToolName): string {
    const identity = identityOf(tool);
    let name = this.sentNames.get(identity);
    if (name !== undefined) return name;
    name = flatName(tool);
    if (!ACCEPTED.test(name) || this.tools.has(name)) {
      const readable = name.replace(/[^\w-]/g, '_').replace(/^(?![A-Za-z_])/, '_');
      const shortened = readable.length > 55 ? `${readable.slice(0, 20)}_${readable.slice(-34)}` : readable;
      name = `${shortened}_${hash('sha256', identity).slice(0, 8)}`;
    }
    this.sentNames.set(identity, name);
    const { namespace, kind } = tool;
    this.tools.set(name, { name: tool.name, ...(namespace && { namespace }), ...(kind && { kind }) });
    return name;
  }

  /** A name that the model made up reaches the caller as it is. */
  callers(sent: string): ToolName {
    return this.tools.get(sent) ?? { name: sent };
  }

  /** Policy judges a tool by the names that the caller gave, whichever provider is asked. */
  forPolicy(): Map<string, string[]> {
    const renamed = [...this.tools].filter(([sent, { name, namespace }]) => namespace ?? sent !== name);
    return new Map(
      renamed.map(([sent, { name, namespace }]) => [sent, namespace ? [namespace, name] : [name]]),
    );
  }
}
