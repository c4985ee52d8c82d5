import type { BodyOf, CallOptions } from '../api.js';
import type { Transport } from '../transport.js';

const SERVER = '/v1/mcp/servers/{slug}';

/** The project's MCP servers. These need an admin key or a user. */
export class McpServers {
  constructor(private readonly transport: Transport) {}

  /** A server that does not answer is saved too, and the reply's `health` says why. */
  create(body: BodyOf<'post', '/v1/mcp/servers'>, options?: CallOptions) {
    return this.transport.json('post', '/v1/mcp/servers', { ...options, body });
  }

  list(options?: CallOptions) {
    return this.transport.json('get', '/v1/mcp/servers', options);
  }

  get(slug: string, options?: CallOptions) {
    return this.transport.json('get', SERVER, { ...options, params: { slug } });
  }

  /** Replaces each field that is given, such as `headers` or `tool_prices`. */
  update(slug: string, body: BodyOf<'patch', typeof SERVER>, options?: CallOptions) {
    return this.transport.json('patch', SERVER, { ...options, params: { slug }, body, repeatable: true });
  }

  archive(slug: string, options?: CallOptions) {
    return this.transport.json('post', `${SERVER}/archive`, { ...options, params: { slug } });
  }

  /** Tests it now, and looks for changed definitions. */
  refresh(slug: string, options?: CallOptions) {
    return this.transport.json('post', `${SERVER}/refresh`, {
      ...options,
      params: { slug },
      repeatable: true,
    });
  }

  async tools(slug: string, options?: CallOptions) {
    return (await this.transport.json('get', `${SERVER}/tools`, { ...options, params: { slug } })).items;
  }

  async prompts(slug: string, options?: CallOptions) {
    return (await this.transport.json('get', `${SERVER}/prompts`, { ...options, params: { slug } })).items;
  }
}

/** A server's changed and new definitions, which are withheld from agents until someone accepts them. */
export class McpChanges {
  constructor(private readonly transport: Transport) {}

  async list(slug: string, options?: CallOptions) {
    return (await this.transport.json('get', `${SERVER}/changes`, { ...options, params: { slug } })).items;
  }

  /** @param digests those of the changes that were reviewed. If the server has changed one again, none is accepted. */
  accept(slug: string, digests: string[], options?: CallOptions) {
    return this.transport.json('post', `${SERVER}/changes/accept`, {
      ...options,
      params: { slug },
      body: { digests },
    });
  }
}
