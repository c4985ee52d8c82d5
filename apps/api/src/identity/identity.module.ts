import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { AccessGuard } from './access.guard.js';
import { ApiKeysController } from './api-keys.controller.js';
import { ApiKeys } from './api-keys.js';
import { ProjectsController } from './projects.controller.js';
import { Projects } from './projects.js';
import { SignInController } from './sign-in.controller.js';
import { SignIn } from './sign-in.js';

@Module({
  controllers: [SignInController, ProjectsController, ApiKeysController],
  providers: [SignIn, Projects, ApiKeys, { provide: APP_GUARD, useClass: AccessGuard }],
  exports: [Projects, ApiKeys],
})
export class IdentityModule {}
