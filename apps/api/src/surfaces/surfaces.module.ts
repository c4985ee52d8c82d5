import { Module } from '@nestjs/common';
import { ExecutionsModule } from '../executions/executions.module.js';
import { ExecutionsController } from './executions/executions.controller.js';
import { HttpCalls } from './http-calls.js';
import { ProxyController } from './proxy/proxy.controller.js';

@Module({
  imports: [ExecutionsModule],
  controllers: [ExecutionsController, ProxyController],
  providers: [HttpCalls],
  exports: [HttpCalls],
})
export class SurfacesModule {}
