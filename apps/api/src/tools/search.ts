import { hash } from 'node:crypto';
import type { Tool } from '@modelcontextprotocol/client';
import { LRUCache } from 'lru-cache';
import MiniSearch from 'minisearch';
import { prefixed } from '#policy';
import type { ServerInForce } from './servers/server-in-force.js';

const MAX_HITS = 10;
/** More words than this find nothing more, and each is compared with the whole vocabulary. */
const MAX_TERMS = 32;
const MAX_TERM_LENGTH = 64;
const MAX_INDEXED_TOOLS = 200_000;
const WEIGHTS = { name: 3, title: 2, description: 1.2, server: 0.8, parameters: 0.5 };

export interface Hit {
  /** With its server's prefix. */
  name: string;
  description: string | undefined;
  input_schema: Tool['inputSchema'];
  score: number;
}

type Servers = ReadonlyMap<string, ServerInForce>;

interface Index {
  tools: { server: string; digest: string; definition: Tool }[];
  words: MiniSearch;
}

/** `createPullRequest`, `create_pull_request` and `create-pull-request` are the same three words. */
const wordsIn = (text: string) =>
  text.split(/[^\p{L}\p{N}]+/u).flatMap((word) => {
    const parts = word.split(/(?<=\p{Ll})(?=\p{Lu})/u);
    // The whole as well, so that "github" finds GitHub.
    return parts.length > 1 ? [word, ...parts] : word || [];
  });

/** A short word or a number that is one edit away is another word. */
const editsFor = (term: string) => (term.length <= 4 || /\d/.test(term) ? 0 : term.length < 6 ? 1 : 2);

function indexOf(tools: Index['tools']): Index {
  const words = new MiniSearch({
    fields: Object.keys(WEIGHTS),
    tokenize: wordsIn,
    searchOptions: { boost: WEIGHTS, fuzzy: editsFor, prefix: (term) => term.length >= 3 },
  });
  words.addAll(
    tools.map(({ server, definition: { name, title, annotations, description, inputSchema } }, id) => ({
      id,
      server,
      name,
      title: title ?? annotations?.title,
      description,
      parameters: Object.keys(inputSchema.properties ?? {}).join(' '),
    })),
  );
  return { tools, words };
}

/** Finds tools by words, misspelt or cut short. */
export class ToolSearch {
  private readonly current = new WeakMap<Servers, Index>();
  /** By what they hold, since any change to a project makes a new map of its servers. */
  private readonly built = new LRUCache<string, Index>({
    maxSize: MAX_INDEXED_TOOLS,
    sizeCalculation: ({ tools }) => tools.length + 1,
  });

  /** The best of the tools that a caller `mayUse`, by score and then by name. */
  find(
    servers: Servers,
    keywords: readonly string[],
    mayUse: (server: string, tool: string) => boolean,
  ): Hit[] {
    const { tools, words } = this.indexFor(servers);
    const terms = keywords
      .slice(0, MAX_TERMS)
      .flatMap((text) => wordsIn(text.slice(0, MAX_TERMS * MAX_TERM_LENGTH)));
    const queries = [...new Set(terms.map((term) => term.slice(0, MAX_TERM_LENGTH).toLowerCase()))].slice(
      0,
      MAX_TERMS,
    );
    const hits: Hit[] = [];
    for (const { id, score } of words.search(queries.join(' '))) {
      const tool = tools[id as number];
      if (tool && mayUse(tool.server, tool.definition.name)) {
        const { name, description, inputSchema } = tool.definition;
        hits.push({ name: prefixed(tool.server, name), description, input_schema: inputSchema, score });
      }
      if (hits.length === MAX_HITS) break;
    }
    return hits.sort((one, other) => other.score - one.score || (one.name < other.name ? -1 : 1));
  }

  private indexFor(servers: Servers): Index {
    let index = this.current.get(servers);
    if (index) return index;
    const tools = [...servers.values()].flatMap(({ slug, tools: pinned }) =>
      [...pinned.values()].flatMap(({ definition, digest, withheld }) =>
        withheld ? [] : { server: slug, digest, definition },
      ),
    );
    const contents = hash('sha256', tools.map(({ server, digest }) => `${server} ${digest}`).join());
    index = this.built.get(contents) ?? indexOf(tools);
    this.built.set(contents, index);
    this.current.set(servers, index);
    return index;
  }
}
