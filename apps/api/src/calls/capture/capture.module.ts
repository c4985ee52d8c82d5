import { Module } from '@nestjs/common';
import { PoliciesModule } from '../../policies/policies.module.js';
import { CallTaps } from './call-taps.js';
import { CaptureController } from './capture.controller.js';
import { Erasures } from './erasures.js';
import { CaptureQueue } from './queue.js';
import { Readings } from './readings.js';
import { CaptureSettings } from './settings.js';
import { CaptureStore } from './store.js';

@Module({
  imports: [PoliciesModule],
  controllers: [CaptureController],
  providers: [CallTaps, CaptureQueue, CaptureSettings, CaptureStore, Erasures, Readings],
  exports: [CallTaps],
})
export class CaptureModule {}
