import { Module } from '@nestjs/common';
import { Decisions } from './decisions.js';
import { PermitsController } from './permits.controller.js';
import { Permits } from './permits.js';
import { Settlements } from './settlements.js';

@Module({
  controllers: [PermitsController],
  providers: [Decisions, Settlements, Permits],
  exports: [Decisions, Settlements],
})
export class PermitsModule {}
