// A permit names a tool where it would name a model: its provider is `mcp`, and its model `<server>__<tool>`.

export const isToolProvider = (provider: string) => provider === 'mcp';

/** The heading of a column of models, among which there may be tools. */
export const targetHeading = (providers: string[]) =>
  providers.some(isToolProvider) ? 'MODEL OR TOOL' : 'MODEL';

/** `openai/gpt-4o`, or `github__create_issue`. */
export const targetText = ({ provider, model }: { provider: string; model: string }) =>
  isToolProvider(provider) ? model : `${provider}/${model}`;
