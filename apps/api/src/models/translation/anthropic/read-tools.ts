import { readCache } from '../content.js';
import { writeExact } from '../exact-json.js';
import type { Fields } from '../fields.js';
import type { Tool } from '../neutral.js';

/** The tools that Anthropic runs itself. A model can do without one, but not without a tool that its caller runs. */
const PROVIDER_RUN =
  /^(web_search|web_fetch|code_execution|advisor)_\d{8}$|^(tool_search)_tool_|^(mcp)_toolset$/;

function readTool(tool: Fields): Tool | undefined {
  const hosted = PROVIDER_RUN.exec(tool.text('type') ?? '')?.findLast(Boolean);
  if (hosted) return void tool.leaveOut(`tools.${hosted}`);
  tool.oneOf('type', ['custom']);
  tool.hints('eager_input_streaming', 'allowed_callers');
  if (tool.flag('defer_loading')) tool.hints('defer_loading');
  const examples = tool.any('input_examples');
  const description = [tool.text('description'), examples && writeExact({ input_examples: examples })];
  return {
    name: tool.requiredText('name'),
    description: description.filter(Boolean).join('\n\n') || undefined,
    parameters: tool.json('input_schema') ?? tool.missing('input_schema'),
    strict: tool.flag('strict') ?? false,
    ...readCache(tool),
  };
}

/** The tools that are on offer by the end of a conversation. A deferred one is offered like any other. */
export class Toolbox {
  private readonly defined: Tool[];
  private readonly removed = new Set<string | undefined>();

  constructor(body: Fields) {
    body.hints('mcp_servers');
    this.defined = body.objects('tools').flatMap((tool) => readTool(tool) ?? []);
  }

  /** Takes in a `tool_addition` or a `tool_removal`. */
  change(block: Fields): void {
    readCache(block);
    const tool = block.requiredObject('tool');
    const type = tool.text('type');
    if (type !== 'tool_reference' && type !== 'tool_definition') return tool.leaveOut('tools.mcp');
    const added = type === 'tool_definition' ? readTool(tool.requiredObject('definition')) : undefined;
    if (added) this.defined.push(added);
    const name = added?.name ?? tool.text('name');
    if (block.text('type') === 'tool_removal') this.removed.add(name);
    else this.removed.delete(name);
  }

  get tools(): Tool[] {
    return this.defined.filter(({ name }) => !this.removed.has(name));
  }
}
