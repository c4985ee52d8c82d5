import { Module } from '@nestjs/common';
import { Administration } from './administration.js';
import { BudgetsController } from './budgets.controller.js';
import { CounterSweeper } from './counter-sweeper.js';

@Module({
  controllers: [BudgetsController],
  providers: [Administration, CounterSweeper],
  exports: [Administration],
})
export class BudgetsModule {}
