import { Module } from '@nestjs/common';
import { BudgetsModule } from '../../../budgets/budgets.module.js';
import { IdentityModule } from '../../../identity/identity.module.js';
import { McpSignInController } from './sign-in.controller.js';

@Module({ imports: [BudgetsModule, IdentityModule], controllers: [McpSignInController] })
export class McpSignInModule {}
