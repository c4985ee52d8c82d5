import { Module } from '@nestjs/common';
import { ExecutionsModule } from '../executions.module.js';
import { ProviderHealth } from './provider-health.js';
import { StatusController } from './status.controller.js';
import { VirtualModelsController } from './virtual-models.controller.js';
import { VirtualModels } from './virtual-models.js';

@Module({
  imports: [ExecutionsModule],
  controllers: [VirtualModelsController, StatusController],
  providers: [VirtualModels, ProviderHealth],
})
export class VirtualModelsModule {}
