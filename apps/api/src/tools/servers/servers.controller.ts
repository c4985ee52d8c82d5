import { Body, Controller, Param } from '@nestjs/common';
import { z } from 'zod';
import { Administration } from '../../budgets/administration.js';
import { Caller, type ProjectCaller } from '../../identity/caller.js';
import { ADMIN_ROLES, EVERY_ROLE, Route, type Access } from '../../identity/route.js';
import { listOf } from '../../platform/http/paging.js';
import { shortText } from '../../platform/http/validation.js';
import { acceptance, changeRecord, promptRecord, toolRecord, type Acceptance } from './definition.schemas.js';
import { listChanges, listPrompts, listServers, listTools, showServer } from './records.js';
import { Registry } from './registry.js';
import {
  archivedServer,
  localServer,
  newServer,
  serverPatch,
  serverRecord,
  type NewServer,
  type ServerPatch,
} from './server.schemas.js';

const READ: Access = { scopes: ['admin'], roles: EVERY_ROLE };
const WRITE: Access = { scopes: ['admin'], roles: ADMIN_ROLES };

const Slug = () => Param('slug', { schema: shortText.describe("The server's slug, or its id.") });

@Controller()
export class ServersController {
  constructor(
    private readonly administration: Administration,
    private readonly registry: Registry,
  ) {}

  @Route('POST', '/v1/mcp/servers', {
    summary: 'Add an MCP server, and pin its definitions',
    description:
      'A server that does not answer is saved too, with the cause in `health`, and pinned when it first does.',
    access: WRITE,
    status: 201,
    returns: serverRecord,
  })
  addMcpServer(@Caller() caller: ProjectCaller, @Body({ schema: newServer }) body: NewServer) {
    return this.registry.add(caller, body);
  }

  @Route('GET', '/v1/mcp/servers', {
    summary: 'List MCP servers',
    access: READ,
    returns: z.array(serverRecord),
  })
  listMcpServers(@Caller() caller: ProjectCaller) {
    return this.administration.read(caller, listServers);
  }

  @Route('GET', '/v1/mcp/local-servers', {
    summary: "List the names of the MCP servers in the operator's file",
    access: READ,
    returns: listOf(localServer),
  })
  listLocalMcpServers(@Caller() caller: ProjectCaller) {
    return this.registry.localServers(caller);
  }

  @Route('GET', '/v1/mcp/servers/:slug', {
    summary: 'Get an MCP server',
    access: READ,
    returns: serverRecord,
  })
  getMcpServer(@Caller() caller: ProjectCaller, @Slug() slug: string) {
    return this.administration.read(caller, showServer, slug);
  }

  @Route('PATCH', '/v1/mcp/servers/:slug', {
    summary: 'Change an MCP server',
    description: 'If the server has headers, a new `upstream_url` must come with `headers`.',
    access: WRITE,
    returns: serverRecord,
  })
  updateMcpServer(
    @Caller() caller: ProjectCaller,
    @Slug() slug: string,
    @Body({ schema: serverPatch }) body: ServerPatch,
  ) {
    return this.registry.update(caller, slug, body);
  }

  @Route('POST', '/v1/mcp/servers/:slug/archive', {
    summary: 'Remove an MCP server, with its credentials and pins',
    access: WRITE,
    returns: archivedServer,
  })
  archiveMcpServer(@Caller() caller: ProjectCaller, @Slug() slug: string) {
    return this.registry.archive(caller, slug);
  }

  @Route('POST', '/v1/mcp/servers/:slug/refresh', {
    summary: 'Test an MCP server now, and look for changed definitions',
    access: WRITE,
    returns: serverRecord,
  })
  refreshMcpServer(@Caller() caller: ProjectCaller, @Slug() slug: string) {
    return this.registry.refresh(caller, slug);
  }

  @Route('GET', '/v1/mcp/servers/:slug/tools', {
    summary: "List an MCP server's tools",
    access: READ,
    returns: listOf(toolRecord),
  })
  listMcpTools(@Caller() caller: ProjectCaller, @Slug() slug: string) {
    return this.administration.read(caller, listTools, slug);
  }

  @Route('GET', '/v1/mcp/servers/:slug/prompts', {
    summary: "List an MCP server's prompts",
    access: READ,
    returns: listOf(promptRecord),
  })
  listMcpPrompts(@Caller() caller: ProjectCaller, @Slug() slug: string) {
    return this.administration.read(caller, listPrompts, slug);
  }

  @Route('GET', '/v1/mcp/servers/:slug/changes', {
    summary: "List an MCP server's changed and new definitions, which are withheld",
    access: READ,
    returns: listOf(changeRecord),
  })
  listMcpChanges(@Caller() caller: ProjectCaller, @Slug() slug: string) {
    return this.administration.read(caller, listChanges, slug);
  }

  @Route('POST', '/v1/mcp/servers/:slug/changes/accept', {
    summary: 'Accept changed and new definitions',
    description: 'If the server no longer offers one of them, the reply is a 409 and none is accepted.',
    access: WRITE,
    returns: serverRecord,
  })
  acceptMcpChanges(
    @Caller() caller: ProjectCaller,
    @Slug() slug: string,
    @Body({ schema: acceptance }) body: Acceptance,
  ) {
    return this.registry.accept(caller, slug, body.digests);
  }
}
