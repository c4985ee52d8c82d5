import { Injectable } from '@nestjs/common';
import type { z } from 'zod';
import type { Call } from '../../calls/call.js';
import type { KeyCaller } from '../../identity/caller.js';
import { Ledger } from '../../ledger/ledger.js';
import { describeError, invalidRequest, isRefusal } from '../../platform/errors.js';
import type { RawRequest } from '../../platform/http/fastify.js';
import { JsonDocument } from '../../platform/http/json-document.js';
import { parseInput, shortText } from '../../platform/http/validation.js';
import { unknownServer } from '../../tools/inspection.js';
import { Catalogue } from '../../tools/servers/catalogue.js';
import { ToolCalls } from '../../tools/tool-calls.js';
import { callOrigin, type keelFields } from '../call-origin.js';
import { assertExactNumbers } from '../mcp/wire/body.js';
import { callReplies } from './call-replies.js';
import type { Target } from './decision-record.js';
import { decisionRequest, toolCallRequest } from './tool-routes.schemas.js';

const SURFACE = 'mcp_rest';

type Fields = z.infer<typeof keelFields> & { idempotency_key?: string | null };

export interface ToolCall {
  call: Call;
  target: Target;
}

/** The arguments only pass through, so they may hold text that the other fields may not. */
function fieldsOf<Output>(schema: z.ZodType<Output>, body: JsonDocument): Output {
  const fields = parseInput(schema, body.child('arguments') ? { ...body.value, arguments: {} } : body.value);
  try {
    assertExactNumbers(body.text);
  } catch (error) {
    throw invalidRequest('arguments', describeError(error));
  }
  return fields;
}

/** Reads the two REST requests that name a tool. */
@Injectable()
export class ToolRequests {
  constructor(
    private readonly ledger: Ledger,
    private readonly catalogue: Catalogue,
    private readonly toolCalls: ToolCalls,
  ) {}

  toCall(caller: KeyCaller, request: RawRequest): Promise<ToolCall> {
    const { slug, tool } = request.params as { slug: string; tool: string };
    const body = JsonDocument.parse(request.body?.length ? request.body : '{}');
    const fields = fieldsOf(toolCallRequest, body);
    const [ref, name] = [parseInput(shortText, slug, ['slug']), parseInput(shortText, tool, ['tool'])];
    return this.callOf(caller, request, body, fields, ref, name);
  }

  toDecide(caller: KeyCaller, request: RawRequest): Promise<ToolCall> {
    const body = JsonDocument.parse(request.body);
    const fields = fieldsOf(decisionRequest, body);
    return this.callOf(caller, request, body, fields, fields.server_ref, fields.tool_name);
  }

  private async callOf(
    caller: KeyCaller,
    request: RawRequest,
    body: JsonDocument,
    fields: Fields,
    ref: string,
    name: string,
  ): Promise<ToolCall> {
    const origin = callOrigin(caller, request, fields, body.digest);
    const inBody = fields.idempotency_key ?? undefined;
    if (inBody !== undefined && (origin.idempotencyKey ??= inBody) !== inBody)
      throw invalidRequest('idempotency_key', 'differs from the header Idempotency-Key');
    const server = await this.serverNamed(caller.projectId, ref);
    const target: Target = {
      server: server?.slug ?? ref,
      serverId: server?.id ?? null,
      method: 'tools/call',
      name,
      arguments: body.child('arguments')?.value,
    };
    const replies = callReplies(target, origin.idempotencyKey !== undefined);
    return { target, call: this.toolCalls.of(origin, SURFACE, target, replies) };
  }

  /** An unknown one is left for the path to refuse, which first checks that the key is in force. */
  private async serverNamed(projectId: string, ref: string) {
    try {
      return await this.ledger.withConfig(projectId, async (config) => {
        const servers = await this.catalogue.serversOf(config);
        const server = servers.get(ref) ?? [...servers.values()].find(({ id }) => id === ref.toLowerCase());
        if (!server) throw unknownServer(ref);
        return server;
      });
    } catch (error) {
      if (isRefusal(error)) return undefined;
      throw error;
    }
  }
}
