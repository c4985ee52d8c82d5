import { Module } from '@nestjs/common';
import { BudgetsModule } from '../../budgets/budgets.module.js';
import { PoliciesModule } from '../../policies/policies.module.js';
import { UpstreamsModule } from '../upstreams/upstreams.module.js';
import { Catalogue } from './catalogue.js';
import { Comparisons } from './comparisons.js';
import { Registry } from './registry.js';
import { ServersController } from './servers.controller.js';

@Module({
  imports: [BudgetsModule, PoliciesModule, UpstreamsModule],
  controllers: [ServersController],
  providers: [Catalogue, Comparisons, Registry],
  exports: [Catalogue, Registry],
})
export class ServersModule {}
