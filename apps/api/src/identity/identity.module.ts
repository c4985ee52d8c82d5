import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { AccessGuard } from './access.guard.js';
import { ApiKeys } from './api-keys.js';
import { ProjectsController } from './projects.controller.js';
import { Projects } from './projects.js';
import { RedirectSignIn } from './sign-in/redirect-sign-in.js';
import { SignInController } from './sign-in/sign-in.controller.js';
import { SignIn } from './sign-in/sign-in.js';
import { Throttle } from './sign-in/throttle.js';
import { TokenCallers } from './sign-in/token-callers.js';
import { UserTokens } from './sign-in/user-tokens.js';
import { Members } from './users/members.js';
import { UsersController } from './users/users.controller.js';
import { Users } from './users/users.js';

@Module({
  controllers: [SignInController, UsersController, ProjectsController],
  providers: [
    SignIn,
    RedirectSignIn,
    Throttle,
    TokenCallers,
    UserTokens,
    Users,
    Members,
    Projects,
    ApiKeys,
    AccessGuard,
    { provide: APP_GUARD, useExisting: AccessGuard },
  ],
  exports: [Projects, ApiKeys, TokenCallers, UserTokens],
})
export class IdentityModule {}
