import { Wrench } from 'lucide-react';
import { Link } from 'wouter';
import type { Schemas } from '#sdk';
import { dollars } from '../../text/money.js';
import { revealed } from '../../text/words.js';
import { Clipped } from '../../ui/values.js';
import { serverHref, toolHref } from '../tools/links.js';
import { toolCallOf, type ToolCall } from './tool-call.js';

export function ToolName({ children }: { children: string }) {
  return (
    <span className="tool-name">
      <Wrench role="img" aria-label="Tool" aria-hidden={false} />
      <Clipped>{children}</Clipped>
    </span>
  );
}

/** The model or the tool that a request is for. */
export function Target({ of: permit }: { of: Schemas['Permit'] }) {
  const call = toolCallOf(permit);
  if (!call) return <Clipped>{permit.resource_model}</Clipped>;
  if (call.tool !== undefined) return <ToolName>{permit.resource_model}</ToolName>;
  return <ToolName>{`${call.server}: ${call.prompt ? `prompt ${call.prompt}` : 'a resource'}`}</ToolName>;
}

/** For `Facts`. */
export const namesOf = ({ server, tool, prompt }: ToolCall) => ({
  Server: <Link href={serverHref(server)}>{server}</Link>,
  Tool: tool && <Link href={toolHref(server, tool)}>{revealed(tool)}</Link>,
  Prompt: prompt,
});

export const toolPrice = (micros: number) => (micros === 0 ? 'Free' : dollars(micros));

/** An amount that a request costs, or may. A tool with no price is free, but a model with none is unknown. */
export function costText(request: Schemas['Permit'] | Schemas['DryRun'], micros: number | undefined): string {
  if (!('dry_run' in request) && toolCallOf(request)) return toolPrice(micros ?? 0);
  return micros === undefined ? 'Unpriced' : dollars(micros);
}
