import { Module } from '@nestjs/common';
import { BudgetsModule } from '../budgets/budgets.module.js';
import { AuthoringController } from './authoring.controller.js';
import { Backtests } from './backtests.js';
import { FirewallRulesController } from './firewall-rules.controller.js';
import { LimitsController } from './limits.controller.js';
import { Limits } from './limits.js';
import { PoliciesController } from './policies.controller.js';

@Module({
  imports: [BudgetsModule],
  controllers: [FirewallRulesController, PoliciesController, AuthoringController, LimitsController],
  providers: [Limits, Backtests],
  exports: [Limits, Backtests],
})
export class PoliciesModule {}
