import { Module } from '@nestjs/common';
import { KeysModule } from '../../keys/keys.module.js';
import { ToolsModule } from '../../tools/tools.module.js';
import { Listings } from './listings.js';
import { McpController } from './mcp.controller.js';
import { Messages } from './messages.js';
import { Methods } from './methods.js';
import { Listeners } from './notices/listeners.js';
import { Subscriptions } from './notices/subscriptions.js';
import { LegacyCalls } from './rounds/legacy-calls.js';
import { ModernCalls } from './rounds/modern-calls.js';
import { McpSignInModule } from './sign-in/sign-in.module.js';
import { Mailbox } from './state/mailbox.js';
import { Sessions } from './state/sessions.js';
import { Uses } from './uses.js';

@Module({
  imports: [KeysModule, McpSignInModule, ToolsModule],
  controllers: [McpController],
  providers: [
    LegacyCalls,
    Listeners,
    Listings,
    Mailbox,
    Messages,
    Methods,
    ModernCalls,
    Sessions,
    Subscriptions,
    Uses,
  ],
})
export class McpModule {}
