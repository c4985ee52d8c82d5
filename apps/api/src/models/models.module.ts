import { Module } from '@nestjs/common';
import { CallsModule } from '../calls/calls.module.js';
import { PoliciesModule } from '../policies/policies.module.js';
import { StoredInputs } from './cost/stored-inputs.js';
import { Counts } from './counts.js';
import { Exchanges } from './dispatch/exchanges.js';
import { Preparation } from './inspect/preparation.js';
import { Screening } from './inspect/screening.js';
import { ModelCalls } from './model-calls.js';
import { ProvidersModule } from './providers/providers.module.js';
import { ReplyCache } from './reply-cache.js';
import { ModelRetention } from './retention.js';
import { AliasesController } from './routing/aliases.controller.js';
import { Aliases } from './routing/aliases.js';
import { Routing } from './routing/routing.js';

@Module({
  imports: [CallsModule, PoliciesModule, ProvidersModule],
  controllers: [AliasesController],
  providers: [
    Aliases,
    Counts,
    Exchanges,
    ModelCalls,
    ModelRetention,
    Preparation,
    ReplyCache,
    Routing,
    Screening,
    StoredInputs,
  ],
  exports: [CallsModule, ModelCalls, Routing, Screening],
})
export class ModelsModule {}
