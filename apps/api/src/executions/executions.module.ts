import { Module } from '@nestjs/common';
import { PermitsModule } from '../permits/permits.module.js';
import { ProvidersModule } from '../providers/providers.module.js';
import { Executions } from './executions.js';

@Module({ imports: [PermitsModule, ProvidersModule], providers: [Executions], exports: [Executions] })
export class ExecutionsModule {}
