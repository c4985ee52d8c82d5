import type { JsonObject } from '#evidence';
import type { Usage } from '../../../budgets/prices.js';
import { objectAt, objectsAt, textAt } from '../reply-fields.js';

function addQueries(queries: Set<string>, given: unknown, kind = ''): void {
  if (Array.isArray(given))
    for (const query of given) if (textAt(query).trim()) queries.add(kind + textAt(query));
}

/** The searches behind one reply. A stream may repeat them in any number of its pieces. */
export class Grounding {
  private readonly queries = new Set<string>();
  /** The same searches, where the reply shows the calls that made them, though not always in the same words. */
  private readonly called = new Set<string>();
  private readonly sources = new Set<string>();
  private usedOtherTools = false;

  take({ groundingMetadata, urlContextMetadata }: JsonObject, parts: JsonObject[]): void {
    for (const { toolCall, executableCode } of parts) {
      const { toolType, args } = objectAt(toolCall);
      if (textAt(toolType).startsWith('GOOGLE_SEARCH'))
        addQueries(this.called, objectAt(args).queries, textAt(toolType));
      else if ((toolCall ?? executableCode) != null) this.usedOtherTools = true;
    }
    if (urlContextMetadata != null) this.usedOtherTools = true;
    const metadata = objectAt(groundingMetadata);
    addQueries(this.queries, metadata.webSearchQueries);
    addQueries(this.queries, metadata.imageSearchQueries, 'image ');
    for (const chunk of objectsAt(metadata.groundingChunks)) for (const kind in chunk) this.sources.add(kind);
    if (metadata.googleMapsWidgetContextToken) this.sources.add('maps');
  }

  /** Queries of Maps are reported as web searches, and only their sources tell them apart. */
  get fees(): Partial<Usage> {
    const [maps, web] = [this.sources.has('maps'), this.sources.has('web')];
    if (maps && !web) return { maps_searches: this.queries.size || 1, web_searches: this.called.size };
    return {
      maps_searches: Number(maps),
      web_searches: this.called.size || this.queries.size || Number(web),
    };
  }

  /** Google does not charge for the tokens that a search brings in, but reports them with those of other tools. */
  get isSearchAlone(): boolean {
    const otherSources = this.sources.has('maps') || this.sources.has('retrievedContext');
    return Boolean(this.fees.web_searches) && !this.usedOtherTools && !otherSources;
  }
}
