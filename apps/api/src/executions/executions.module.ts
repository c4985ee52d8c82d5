import { Module } from '@nestjs/common';
import { PermitsModule } from '../permits/permits.module.js';
import { ProvidersModule } from '../providers/providers.module.js';
import { Admission } from './admission.js';
import { AliasesController } from './aliases.controller.js';
import { Aliases } from './aliases.js';
import { Executions } from './executions.js';
import { Routing } from './routing.js';

@Module({
  imports: [PermitsModule, ProvidersModule],
  controllers: [AliasesController],
  providers: [Admission, Aliases, Executions, Routing],
  exports: [Admission, Executions, Routing],
})
export class ExecutionsModule {}
