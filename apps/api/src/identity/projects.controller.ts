import { Body, Controller } from '@nestjs/common';
import type { z } from 'zod';
import { listOf } from '../platform/http/paging.js';
import { Caller, type SignedInUser } from './caller.js';
import { Projects, newProject, projectRecord } from './projects.js';
import { ADMIN_ROLES, EVERY_ROLE, Route } from './route.js';

@Controller()
export class ProjectsController {
  constructor(private readonly projects: Projects) {}

  @Route('POST', '/v1/projects', {
    summary: 'Create a project',
    access: { roles: ADMIN_ROLES, anyProject: true },
    status: 201,
    returns: projectRecord,
  })
  create(@Caller() { user }: SignedInUser, @Body({ schema: newProject }) body: z.infer<typeof newProject>) {
    return this.projects.create(user, body);
  }

  @Route('GET', '/v1/projects', {
    summary: 'List your projects',
    access: { roles: EVERY_ROLE, anyProject: true },
    returns: listOf(projectRecord),
  })
  list(@Caller() { user }: SignedInUser) {
    return this.projects.list(user);
  }
}
