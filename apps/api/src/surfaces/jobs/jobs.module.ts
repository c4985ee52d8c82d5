import { Module } from '@nestjs/common';
import { ModelsModule } from '../../models/models.module.js';
import { PermitsModule } from '../../permits/permits.module.js';
import { Callbacks } from './callbacks.js';
import { JobContents } from './job-contents.js';
import { JobRuns } from './job-runs.js';
import { JobSweep } from './job-sweep.js';
import { JobsController } from './jobs.controller.js';
import { Jobs } from './jobs.js';

@Module({
  imports: [ModelsModule, PermitsModule],
  controllers: [JobsController],
  providers: [Jobs, JobContents, JobRuns, JobSweep, Callbacks],
})
export class JobsModule {}
