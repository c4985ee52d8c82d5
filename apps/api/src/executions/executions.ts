import { Inject, Injectable } from '@nestjs/common';
import { Ledger } from '../ledger/ledger.js';
import { Decisions } from '../permits/decisions.js';
import { Settlements } from '../permits/settlements.js';
import { log } from '../platform/log.js';
import { Outbound } from '../platform/outbound/outbound.js';
import { SETTINGS, type Settings } from '../platform/settings.js';
import { ProviderKeys } from '../providers/provider-keys.js';
import { Dispatch, governanceHeaders, type Permitted } from './dispatch.js';
import type { GovernedCall, Presenter, ReplySink } from './governed-call.js';
import { inspect } from './inspect.js';

/** How long a hold outlives its call's time limit, so that the sweeper does not race a live call. */
const SETTLING_SECONDS = 5;

/** The one path of every call that Keel makes: inspect, decide, dispatch, settle. */
@Injectable()
export class Executions {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly ledger: Ledger,
    private readonly outbound: Outbound,
    private readonly providerKeys: ProviderKeys,
    private readonly decisions: Decisions,
    private readonly settlements: Settlements,
  ) {}

  async run(call: GovernedCall, presenter: Presenter, sink: ReplySink): Promise<void> {
    const decided = await this.decide(call);
    const { permit } = decided;
    if (permit.verdict.decision !== 'allow') {
      const refusal = presenter.refused(permit);
      return sink.send({
        ...refusal,
        headers: { ...refusal.headers, ...governanceHeaders(permit), 'x-should-retry': 'false' },
      });
    }
    const dispatched = await new Dispatch(decided, presenter, sink).run(
      this.outbound,
      this.settings.KEEL_PROVIDER_TIMEOUT_SECONDS * 1000,
    );
    // The answer is paid for, so it is delivered even if this fails. The sweeper then ends the hold.
    await this.settlements
      .settle(permit, dispatched.ending)
      .catch((err: unknown) => log.error({ err, permit_id: permit.id }, 'could not settle a call'));
    dispatched.finish();
  }

  private decide(call: GovernedCall): Promise<Permitted> {
    return this.ledger.withConfig(call.key.project_id, async (config) => {
      const inspection = inspect(call, this.settings.KEEL_PROVIDER_TIMEOUT_SECONDS + SETTLING_SECONDS);
      const credential = await this.providerKeys.credential(config, call.provider);
      return {
        call,
        inspection,
        credential,
        permit: await this.decisions.decide(config, inspection.request),
      };
    });
  }
}
