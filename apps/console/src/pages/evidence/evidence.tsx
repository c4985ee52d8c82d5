import { Route, Switch } from 'wouter';
import { Page, Tabs } from '../../ui/page.js';
import { Chain } from './chain.js';
import { Checkpoints } from './checkpoints.js';
import { Exports } from './exports.js';
import { Verifier } from './verifier.js';

const TABS = {
  '/evidence': 'Chain',
  '/evidence/checkpoints': 'Checkpoints',
  '/evidence/exports': 'Exports',
  '/evidence/verify': 'Verify',
};

export function EvidencePage() {
  return (
    <Page
      title="Evidence"
      note="Every decision and change is an entry on a hash chain that anyone can check offline."
    >
      <Tabs label="Evidence" links={TABS} />
      <Switch>
        <Route path="/evidence/checkpoints" component={Checkpoints} />
        <Route path="/evidence/exports" component={Exports} />
        <Route path="/evidence/verify" component={Verifier} />
        <Route component={Chain} />
      </Switch>
    </Page>
  );
}
