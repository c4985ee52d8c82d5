import { bedrockConverse } from '../../apps/api/src/models/providers/bedrock/converse.js';
import { PROVIDERS } from '../../apps/api/src/models/providers/catalogue.js';
import { JsonDocument } from '../../apps/api/src/platform/http/json-document.js';

const PROTOCOLS = [bedrockConverse, ...PROVIDERS.flatMap(({ protocols }) => protocols)];

const methodOf = (path) => path.split('?')[0].split(/[/:]/).at(-1);

/** Whatever inspection does not recognise in the calls that a stand-in received. Each would hold a whole window. */
export const unknownIn = (calls) =>
  calls.flatMap(({ url, bytes }) => {
    const protocol = PROTOCOLS.find(({ path }) =>
      [false, true].some((stream) => methodOf(path('m', stream)) === methodOf(url)),
    );
    return protocol.inspect(JsonDocument.parse(bytes), []).contents?.unknown ?? [];
  });
