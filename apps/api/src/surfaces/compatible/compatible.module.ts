import { Module } from '@nestjs/common';
import { VirtualModelsModule } from '../../executions/virtual-models/virtual-models.module.js';
import { SurfacesModule } from '../surfaces.module.js';
import { CompatibleCalls } from './compatible-calls.js';
import { CompatibleController } from './compatible.controller.js';
import { ModelLists } from './model-lists.js';
import { ModelsController } from './models.controller.js';

@Module({
  imports: [SurfacesModule, VirtualModelsModule],
  controllers: [CompatibleController, ModelsController],
  providers: [CompatibleCalls, ModelLists],
})
export class CompatibleModule {}
