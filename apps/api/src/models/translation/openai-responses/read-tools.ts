import { readCustomTool } from '../custom-tools.js';
import type { Fields } from '../fields.js';
import { NO_PARAMETERS, type Tool, type ToolName } from '../neutral.js';
import { readFunction } from '../openai-shared.js';

/** The tools that a provider runs itself. A model can do without one, but not without a tool that its caller runs. */
const PROVIDER_RUN =
  /^(web_search(_preview)?(_20\d\d_\d\d_\d\d)?|x_search|file_search|code_interpreter|image_generation|mcp|tool_search|programmatic_tool_calling)$/;

export const TOOL_SEARCH: ToolName = { kind: 'search', name: 'tool_search' };

function readCallable(tool: Fields): Tool {
  // A deferred tool is offered from the start, like any other.
  tool.hints('defer_loading', 'output_schema', 'allowed_callers', 'async');
  const isCustom = tool.oneOf('type', ['function', 'custom']) === 'custom';
  return isCustom ? readCustomTool(tool, (format) => format) : readFunction(tool);
}

function readNamespace(group: Fields): Tool[] {
  const [namespace, about] = [group.requiredText('name'), group.text('description')];
  return group.objects('tools').map((member, index) => {
    const tool = readCallable(member);
    const description = [index === 0 && about, tool.description].filter(Boolean).join('\n\n');
    return { ...tool, namespace, description: description || undefined };
  });
}

export function readTools(parent: Fields): Tool[] {
  return parent.objects('tools').flatMap((tool) => {
    const type = tool.text('type') ?? '';
    if (type === 'namespace') return readNamespace(tool);
    if (type === 'tool_search' && tool.text('execution') === 'client') {
      const parameters = tool.json('parameters') ?? NO_PARAMETERS;
      return { ...TOOL_SEARCH, description: tool.text('description'), parameters, strict: false };
    }
    if (!PROVIDER_RUN.test(type)) return readCallable(tool);
    tool.leaveOut(`tools.${type}`);
    return [];
  });
}
