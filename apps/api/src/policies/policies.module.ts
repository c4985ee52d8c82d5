import { Module } from '@nestjs/common';
import { BudgetsModule } from '../budgets/budgets.module.js';
import { LimitsController } from './limits.controller.js';
import { Limits } from './limits.js';
import { PoliciesController } from './policies.controller.js';

@Module({
  imports: [BudgetsModule],
  controllers: [PoliciesController, LimitsController],
  providers: [Limits],
  exports: [Limits],
})
export class PoliciesModule {}
