import { Module } from '@nestjs/common';
import { BudgetsModule } from '../budgets/budgets.module.js';
import { PoliciesModule } from '../policies/policies.module.js';
import { ServersModule } from '../tools/servers/servers.module.js';
import { ConfigurationController } from './configuration.controller.js';
import { Configurations } from './configurations.js';
import { ModelCatalogueController } from './models/models.controller.js';

@Module({
  imports: [BudgetsModule, PoliciesModule, ServersModule],
  controllers: [ConfigurationController, ModelCatalogueController],
  providers: [Configurations],
})
export class ConfigurationModule {}
