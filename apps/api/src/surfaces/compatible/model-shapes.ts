// A list of models as each official SDK reads it. Keel knows no model's date, so all are given the epoch.
import { z } from 'zod';
import {
  anthropicDialect,
  googleDialect,
  openAiDialect,
  type Dialect,
} from '../../models/providers/dialects.js';
import type { UsableModel } from './usable-models.js';

const openAiModel = z.object({
  id: z.string(),
  object: z.literal('model'),
  created: z.int(),
  owned_by: z.string(),
});
const anthropicModel = z.object({
  id: z.string(),
  type: z.literal('model'),
  display_name: z.string(),
  created_at: z.string(),
});
const googleModel = z.object({
  name: z.string(),
  displayName: z.string(),
  supportedGenerationMethods: z.array(z.string()),
});

export const modelRecord = z.union([openAiModel, anthropicModel, googleModel]).meta({ id: 'Model' });

export const modelList = z
  .union([
    z.object({ object: z.literal('list'), data: z.array(openAiModel) }),
    z.object({
      data: z.array(anthropicModel),
      has_more: z.literal(false),
      first_id: z.string().nullable(),
      last_id: z.string().nullable(),
    }),
    z.object({ models: z.array(googleModel) }),
  ])
  .meta({ id: 'ModelList' });

export interface ModelShape {
  one(model: UsableModel): z.infer<typeof modelRecord>;
  list(models: UsableModel[]): z.infer<typeof modelList>;
}

const asOpenAi = ({ id, owner }: UsableModel) => ({
  id,
  object: 'model' as const,
  created: 0,
  owned_by: owner,
});

const asAnthropic = ({ id }: UsableModel) => ({
  id,
  type: 'model' as const,
  display_name: id,
  created_at: '1970-01-01T00:00:00Z',
});

const asGoogle = ({ id }: UsableModel) => ({
  name: `models/${id}`,
  displayName: id,
  supportedGenerationMethods: id.includes('embed') ? ['embedContent'] : ['generateContent', 'countTokens'],
});

const OPENAI_SHAPE: ModelShape = {
  one: asOpenAi,
  list: (models) => ({ object: 'list', data: models.map(asOpenAi) }),
};

const SHAPES = new Map<Dialect, ModelShape>([
  [openAiDialect, OPENAI_SHAPE],
  [
    anthropicDialect,
    {
      one: asAnthropic,
      list: (models) => ({
        data: models.map(asAnthropic),
        has_more: false,
        first_id: models[0]?.id ?? null,
        last_id: models.at(-1)?.id ?? null,
      }),
    },
  ],
  [googleDialect, { one: asGoogle, list: (models) => ({ models: models.map(asGoogle) }) }],
]);

export const shapeIn = (dialect: Dialect): ModelShape => SHAPES.get(dialect) ?? OPENAI_SHAPE;
