import { Component, Suspense, lazy, type ReactNode } from 'react';
import { Link, Redirect, Route, Switch, useLocation } from 'wouter';
import { useGet } from '../api/queries.js';
import { useWorkspace } from '../api/workspace.js';
import { ActivityPage } from '../pages/activity/activity.js';
import { ApprovalsPage } from '../pages/activity/approvals.js';
import { SubjectPage } from '../pages/activity/subject.js';
import { EnvelopesPage } from '../pages/budgets/envelopes.js';
import { LimitsPage } from '../pages/budgets/limits.js';
import { SessionPage } from '../pages/capture/session.js';
import { SessionsPage } from '../pages/capture/sessions.js';
import { EvidencePage } from '../pages/evidence/evidence.js';
import { FirewallPage } from '../pages/firewall.js';
import { ModelsPage } from '../pages/models/models.js';
import { OverviewPage } from '../pages/overview/overview.js';
import { PoliciesPage } from '../pages/policies/policies.js';
import { SettingsPage } from '../pages/settings/settings.js';
import { StartPage } from '../pages/start/start.js';
import { ToolsPage } from '../pages/tools/tools.js';
import { VirtualModelsPage } from '../pages/virtual-models.js';
import { Page } from '../ui/page.js';
import { Loaded, Loading, Problem } from '../ui/states.js';

const PolicyPage = lazy(() => import('../pages/policies/policy.js'));
const ServerPage = lazy(() => import('../pages/tools/server.js'));

/** A project with no permit yet opens on the first steps, for those who can take them. */
function Home() {
  const { can } = useWorkspace();
  const permits = useGet('/v1/permits', { query: { limit: 1 } });
  if (permits.isFetching) return <Loading />;
  return (
    <Loaded query={permits}>
      {({ items }) => <Redirect replace to={items.length === 0 && can.configure ? '/start' : '/overview'} />}
    </Loaded>
  );
}

class Failsafe extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error) {
    return { error };
  }

  override render() {
    if (!this.state.error) return this.props.children;
    return (
      <Page
        title="This page could not be shown"
        note="If the server has just been upgraded, reload the page."
      >
        <Problem error={this.state.error} />
      </Page>
    );
  }
}

export function Routes() {
  const [location] = useLocation();
  return (
    <Failsafe key={location.split('/')[1]}>
      <Suspense fallback={<Loading />}>
        <Switch>
          <Route path="/" component={Home} />
          <Route path="/start" component={StartPage} />
          <Route path="/overview" component={OverviewPage} />
          <Route path="/activity" component={ActivityPage} />
          <Route path="/activity/subject" component={SubjectPage} />
          <Route path="/sessions" component={SessionsPage} />
          <Route path="/sessions/:id">{({ id }) => <SessionPage key={id} id={id} />}</Route>
          <Route path="/approvals/:tab?" component={ApprovalsPage} />
          <Route path="/policies" component={PoliciesPage} />
          <Route path="/policies/:id">{({ id }) => <PolicyPage key={id} id={id} />}</Route>
          <Route path="/limits" component={LimitsPage} />
          <Route path="/envelopes" component={EnvelopesPage} />
          <Route path="/prices" component={ModelsPage} />
          <Route path="/models" component={VirtualModelsPage} />
          <Route path="/tools/servers/:slug">{({ slug }) => <ServerPage key={slug} slug={slug} />}</Route>
          <Route path="/tools/:tab?" component={ToolsPage} />
          <Route path="/firewall" component={FirewallPage} />
          <Route path="/evidence/:tab?" component={EvidencePage} />
          <Route path="/settings/:tab?" component={SettingsPage} />
          <Route>
            <Page title="No such page" note={<Link href="/">Go to the overview</Link>} />
          </Route>
        </Switch>
      </Suspense>
    </Failsafe>
  );
}
