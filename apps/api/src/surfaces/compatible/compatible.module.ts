import { Module } from '@nestjs/common';
import { ModelsModule } from '../../models/models.module.js';
import { VirtualModelsModule } from '../../models/routing/virtual-models/virtual-models.module.js';
import { SurfacesModule } from '../surfaces.module.js';
import { CompatibleCalls } from './compatible-calls.js';
import { CompatibleController } from './compatible.controller.js';
import { Conversations } from './conversations/conversations.js';
import { StoredRepliesController } from './conversations/stored-replies.controller.js';
import { StoredTurns } from './conversations/stored-turns.js';
import { ModelLists } from './model-lists.js';
import { ModelsController } from './models.controller.js';

@Module({
  imports: [ModelsModule, SurfacesModule, VirtualModelsModule],
  controllers: [CompatibleController, ModelsController, StoredRepliesController],
  providers: [CompatibleCalls, Conversations, ModelLists, StoredTurns],
})
export class CompatibleModule {}
