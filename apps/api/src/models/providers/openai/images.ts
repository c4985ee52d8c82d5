import { z } from 'zod';
import { isJsonObject } from '#evidence';
import { MEDIA } from '../../../budgets/catalogue/media.js';
import { generatedImageTokens } from '../../../budgets/prices.js';
import { openAiDialect } from '../dialects.js';
import { noStream, present, readFields } from '../payload-fields.js';
import type { Protocol } from '../protocol.js';
import { objectsAt, textAt } from '../reply-fields.js';
import { bucketsOf } from './usage.js';

const governedFields = z.object({
  prompt: present((value) => typeof value === 'string', 'expected text'),
  n: z.coerce.number().int().min(1).max(10).nullish(),
  stream: noStream,
});

function imageProtocol(name: string, path: string, operation: 'generate.image' | 'edit.image'): Protocol {
  return {
    name,
    dialect: openAiDialect,
    path: () => path,
    takesUploads: operation === 'edit.image',

    inspect({ value }, uploads) {
      const images = readFields(governedFields, value).n ?? 1;
      const bound = {
        images,
        input_image: (uploads.length + objectsAt(value.images).length) * MEDIA.images.most_tokens,
        output_image: images * generatedImageTokens(value.quality),
      };
      return { operation, stream: false, outputCap: 0, choices: 1, bound };
    },

    govern: (payload, { model }) => payload.with({ model }),

    readReply({ usage, data }) {
      const counted = isJsonObject(usage) ? bucketsOf(usage, 'input_tokens', 'output_tokens') : null;
      const images = objectsAt(data).length;
      return {
        id: null,
        model: null,
        usage: counted && { ...counted, output: 0, output_image: counted.output, images },
        outputBytes: 0,
        outputCharacters: 0,
      };
    },

    readOutput(reply) {
      const mimeType = `image/${textAt(reply.output_format) || 'png'}`;
      return {
        assets: objectsAt(reply.data).map(({ url, b64_json }) => ({
          type: 'image',
          mimeType,
          uri: textAt(url) || `data:${mimeType};base64,${textAt(b64_json)}`,
        })),
      };
    },
  };
}

export const openAiImages = imageProtocol('openai.images', '/images/generations', 'generate.image');
export const openAiImageEdits = imageProtocol('openai.image_edits', '/images/edits', 'edit.image');
