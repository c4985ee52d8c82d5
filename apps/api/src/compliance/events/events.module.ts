import { Module } from '@nestjs/common';
import { IdentityModule } from '../../identity/identity.module.js';
import { EventStreams } from './event-streams.js';
import { EventsController } from './events.controller.js';
import { Events } from './events.js';
import { HeadWatch } from './head-watch.js';
import { Timelines } from './timelines.js';

@Module({
  imports: [IdentityModule],
  controllers: [EventsController],
  providers: [Events, EventStreams, HeadWatch, Timelines],
})
export class EventsModule {}
