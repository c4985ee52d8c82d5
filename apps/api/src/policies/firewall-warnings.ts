import { asksToWeaken, type PromptFirewallOverride } from '../firewall/overrides.js';
import type { TenantDb } from '../platform/database/database.js';

const NOT_WEAKENED = {
  code: 'firewall.not_weakened',
  path: 'prompt_firewall',
  message:
    "The firewall is still on: a project cannot switch off its baseline or any rule of it. The server's operator can, " +
    'with KEEL_FIREWALL_EXEMPT or KEEL_FIREWALL_RECORD_ONLY. To have matches in tool results masked and not refused, ' +
    'set prompt_firewall.tool_results to "mask".',
};

/** What in a `prompt_firewall` override will not do as it says. */
export async function firewallWarnings(db: TenantDb, project_id: string, asked: PromptFirewallOverride) {
  const ids = Object.keys(asked.tool_results_by_key ?? {});
  const keys = await db.apiKey.findMany({ where: { project_id, id: { in: ids } }, select: { id: true } });
  const unknown = ids
    .filter((id) => !keys.some((key) => key.id === id))
    .map((id) => ({
      code: 'firewall.unknown_key',
      path: 'prompt_firewall.tool_results_by_key',
      message: `prompt_firewall.tool_results_by_key names ${id}, which is not the id of a key of this project.`,
    }));
  return asksToWeaken(asked) ? [NOT_WEAKENED, ...unknown] : unknown;
}
