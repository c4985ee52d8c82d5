import { Body, Controller, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { Administration } from '../../../budgets/administration.js';
import { Caller, type UserCaller } from '../../../identity/caller.js';
import { ADMIN_ROLES, EVERY_ROLE, Route } from '../../../identity/route.js';
import { METADATA_PATH, TokenCallers } from '../../../identity/sign-in/token-callers.js';
import { ApiError, conflict } from '../../../platform/errors.js';
import { linkTo } from '../../../platform/public-url.js';
import { newSignIn, readSignIn, setSignIn, signInRecord, type NewSignIn } from './sign-in-setting.js';

const NOT_SET_UP = 'Sign-in to MCP by a token needs the settings KEEL_OIDC_ISSUER and KEEL_PUBLIC_URL.';

const resourceMetadata = z
  .object({
    resource: z.string(),
    resource_name: z.string(),
    authorization_servers: z.array(z.string()),
    bearer_methods_supported: z.array(z.string()),
    scopes_supported: z.array(z.string()),
  })
  .meta({ id: 'ProtectedResourceMetadata' });

@Controller()
export class McpSignInController {
  constructor(
    private readonly administration: Administration,
    private readonly tokens: TokenCallers,
  ) {}

  @Route('GET', '/v1/mcp/sign-in', {
    summary: 'See who may use MCP with a token of the OIDC issuer',
    access: { roles: EVERY_ROLE },
    returns: signInRecord,
  })
  read(@Caller() caller: UserCaller) {
    return this.administration.read(caller, readSignIn);
  }

  @Route('PUT', '/v1/mcp/sign-in', {
    summary: 'Let people use MCP with a token of the OIDC issuer',
    access: { roles: ADMIN_ROLES },
    returns: signInRecord,
  })
  set(@Caller() caller: UserCaller, @Body({ schema: newSignIn }) body: NewSignIn) {
    if (!this.tokens.issuer) throw conflict(NOT_SET_UP);
    return this.administration.change(caller, setSignIn, body);
  }

  @Route('DELETE', '/v1/mcp/sign-in', {
    summary: 'Let nobody use MCP with a token',
    access: { roles: ADMIN_ROLES },
    returns: signInRecord,
  })
  clear(@Caller() caller: UserCaller) {
    return this.administration.change(caller, setSignIn, null);
  }

  @Route('GET', ['', '/mcp', '/mcp/search', '/mcp/servers/:slug'].map((path) => METADATA_PATH + path), {
    summary: 'Find out where an MCP client signs in (RFC 9728)',
    access: 'public',
    returns: resourceMetadata,
  })
  metadata(@Req() { url }: FastifyRequest): z.infer<typeof resourceMetadata> {
    const { issuer } = this.tokens;
    if (!issuer) throw new ApiError(404, 'not_found', `${NOT_SET_UP} Send a project key instead.`);
    return {
      resource: linkTo(url.split('?')[0]?.slice(METADATA_PATH.length) || '/mcp'),
      resource_name: 'Keel',
      authorization_servers: [issuer.url],
      bearer_methods_supported: ['header'],
      scopes_supported: ['openid', 'email'],
    };
  }
}
