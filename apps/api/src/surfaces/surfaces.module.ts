import { Module } from '@nestjs/common';
import { ExecutionsModule } from '../executions/executions.module.js';
import { ExecutionRecords } from './executions/execution-records.js';
import { ExecutionsController } from './executions/executions.controller.js';
import { HttpCalls } from './http-calls.js';
import { MisdirectedModels } from './proxy/misdirected-models.js';
import { ProxyController } from './proxy/proxy.controller.js';

@Module({
  imports: [ExecutionsModule],
  controllers: [ExecutionsController, ProxyController],
  providers: [ExecutionRecords, HttpCalls, MisdirectedModels],
  exports: [HttpCalls],
})
export class SurfacesModule {}
