import { Module } from '@nestjs/common';
import { ModelsModule } from '../../models.module.js';
import { ProviderHealth } from './provider-health.js';
import { StatusController } from './status.controller.js';
import { VirtualModelsController } from './virtual-models.controller.js';
import { VirtualModels } from './virtual-models.js';

@Module({
  imports: [ModelsModule],
  controllers: [VirtualModelsController, StatusController],
  providers: [VirtualModels, ProviderHealth],
})
export class VirtualModelsModule {}
