import { Module } from '@nestjs/common';
import { BudgetsModule } from '../budgets/budgets.module.js';
import { ApiKeysController } from './api-keys.controller.js';
import { DerivedKeysController } from './derived-keys.controller.js';
import { DerivedKeys } from './derived-keys.js';
import { KeyListing } from './key-listing.js';
import { RevocationWatch } from './revocation-watch.js';

@Module({
  imports: [BudgetsModule],
  controllers: [ApiKeysController, DerivedKeysController],
  providers: [KeyListing, DerivedKeys, RevocationWatch],
  exports: [RevocationWatch],
})
export class KeysModule {}
