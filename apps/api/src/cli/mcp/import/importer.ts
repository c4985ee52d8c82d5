import { isDeepStrictEqual } from 'node:util';
import { KeelError, type KeelClient, type Schemas } from '#sdk';
import { StartupError } from '../../../platform/errors.js';
import { retested, standingLines, type Server } from '../server-text.js';
import type { ClientFile, Listed } from './listed.js';
import { firstName, slugFor } from './names.js';
import type { ServersFile } from './servers-file.js';
import { isKeel, wantedFor, type Local, type Remote } from './wanted.js';

/** What came of one entry. `waiting` is a command that Keel can run once it has read the servers file again. */
export interface Outcome {
  name: string;
  status: 'added' | 'present' | 'waiting' | 'skipped' | 'failed';
  slug?: string;
  /** Keel has it, and cannot reach it. */
  failing?: boolean;
  /** The project has it, and Keel was started without the servers file that holds its command. */
  needs_restart?: true;
  notes: string[];
}

/** What the project and the installation have before the import. */
export interface Existing {
  servers: Server[];
  localNames: string[];
}

type Result = Omit<Outcome, 'name'>;

/** Keel shows neither a URL's password nor its query, and has `***` for a token in its path. */
function isShownAs(url: URL, shown: URL): boolean {
  const parts = shown.pathname.split('/');
  const masked = url.pathname.split('/').map((part, index) => (parts[index] === '***' ? '***' : part));
  return url.origin === shown.origin && masked.join('/') === shown.pathname;
}

/** Adds a client's entries to a project, one by one. It changes nothing that is already there, but tests again what was failing. */
export class Importer {
  private readonly done: { name: string; server: Remote | Local; result: Result }[] = [];
  private readonly claimed = new Set<string>();
  private serversFile: Promise<ServersFile> | undefined;

  constructor(
    private readonly keel: KeelClient,
    private readonly existing: Existing,
    private readonly openServersFile: () => Promise<ServersFile>,
    private readonly dryRun: boolean,
  ) {}

  async import(listed: Listed, file: ClientFile): Promise<Outcome> {
    try {
      return { name: listed.name, ...(await this.resultOf(listed, file)) };
    } catch (error) {
      const isOfEntry = error instanceof KeelError && [400, 409, 422].includes(error.status);
      if (!(isOfEntry || error instanceof StartupError)) throw error;
      return { name: listed.name, status: 'failed', notes: [error.message] };
    }
  }

  private async resultOf({ name, entry, workspace }: Listed, { inputs }: ClientFile): Promise<Result> {
    if (entry instanceof Error) throw entry;
    if (entry.disabled) return { status: 'skipped', notes: ['It is disabled.'] };
    if (isKeel(entry, this.keel.baseUrl)) return { status: 'skipped', notes: ['It already points at Keel.'] };
    const { server, notes } = await wantedFor(entry, { environment: process.env, workspace, inputs });
    const twin = this.done.find((each) => each.name === name && isDeepStrictEqual(each.server, server));
    if (twin) return { ...twin.result, notes: ['It is listed more than once.'] };
    const result = await ('url' in server ? this.addRemote(name, server) : this.addLocal(name, server));
    this.done.push({ name, server, result });
    return { ...result, notes: [...result.notes, ...notes] };
  }

  private addRemote(name: string, { url, headers, transport }: Remote): Promise<Result> {
    const isSame = ({ upstream_url }: Server) =>
      upstream_url !== null && isShownAs(new URL(url), new URL(upstream_url));
    return this.add(name, isSame, { upstream_url: url, headers, transport });
  }

  private async addLocal(name: string, command: Local): Promise<Result> {
    const file = await (this.serversFile ??= this.openServersFile());
    const { name: local, isNew, envDiffers } = file.placeFor(name, command);
    if (isNew && !this.dryRun) file.add(local, command);
    const notes = envDiffers
      ? [`Its env differs from that of ${local} in ${file.path}, which was left as it is.`]
      : [];
    const isSame = (server: Server) => server.local === local;
    if (!this.existing.localNames.includes(local)) {
      const slug = this.existing.servers.find(isSame)?.slug;
      if (!slug) return { status: 'waiting', notes };
      notes.unshift('Keel cannot run it until it is restarted with the servers file.');
      return { status: 'present', slug, needs_restart: true, notes };
    }
    if (isNew)
      notes.push(`Keel already has a command called ${local}, from another file, and runs that one.`);
    const result = await this.add(name, isSame, { local });
    return { ...result, notes: [...result.notes, ...notes] };
  }

  private async add(
    name: string,
    isSame: (server: Server) => boolean,
    settings: Schemas['McpServerPatch'],
  ): Promise<Result> {
    const holderOf = (slug: string) => this.existing.servers.find((server) => server.slug === slug);
    const slug = firstName(slugFor(name), (each) => {
      const holder = holderOf(each);
      return !this.claimed.has(each) && (!holder || isSame(holder));
    });
    this.claimed.add(slug);
    const holder = holderOf(slug);
    const status = holder ? 'present' : 'added';
    let server = holder;
    if (!this.dryRun) {
      if (!holder) server = await this.keel.mcp.servers.create({ slug, ...settings });
      else if (holder.enabled && holder.health.status === 'failing')
        server = await retested(this.keel, holder);
    }
    return {
      status,
      slug,
      failing: server?.health.status === 'failing',
      notes: server ? standingLines(server) : [],
    };
  }
}
