import { Module } from '@nestjs/common';
import { ExecutionsModule } from '../executions/executions.module.js';
import { ExecuteController } from './execute.controller.js';
import { ProxyController } from './proxy.controller.js';

@Module({ imports: [ExecutionsModule], controllers: [ExecuteController, ProxyController] })
export class SurfacesModule {}
