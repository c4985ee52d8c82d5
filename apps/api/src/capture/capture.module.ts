import { Module } from '@nestjs/common';
import { CaptureController } from './capture.controller.js';
import { Erasures } from './erasures.js';
import { CaptureQueue } from './queue.js';
import { Readings } from './readings.js';
import { CaptureSettings } from './settings.js';
import { CaptureStore } from './store.js';

@Module({
  controllers: [CaptureController],
  providers: [CaptureQueue, CaptureSettings, CaptureStore, Erasures, Readings],
  exports: [CaptureQueue, CaptureSettings],
})
export class CaptureModule {}
