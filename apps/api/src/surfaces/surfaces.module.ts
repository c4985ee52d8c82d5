import { Module } from '@nestjs/common';
import { ModelsModule } from '../models/models.module.js';
import { ExecutionRecords } from './execute/execution-records.js';
import { ExecutionsController } from './execute/executions.controller.js';
import { HttpCalls } from './http-calls.js';
import { MisdirectedModels } from './proxy/misdirected-models.js';
import { ProxyController } from './proxy/proxy.controller.js';

@Module({
  imports: [ModelsModule],
  controllers: [ExecutionsController, ProxyController],
  providers: [ExecutionRecords, HttpCalls, MisdirectedModels],
  exports: [HttpCalls],
})
export class SurfacesModule {}
