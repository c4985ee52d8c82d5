import { Route, Switch } from 'wouter';
import { Page, Tabs } from '../../ui/page.js';
import { CaptureSetting } from '../capture/setting.js';
import { Account } from './account.js';
import { Alerts } from './alerts.js';
import { ApiKeys } from './api-keys.js';
import { Providers } from './providers.js';
import { Users } from './users.js';

const TABS = {
  '/settings': 'API keys',
  '/settings/providers': 'Providers',
  '/settings/users': 'Users',
  '/settings/alerts': 'Alerts',
  '/settings/capture': 'Capture',
  '/settings/account': 'Your account',
};

export function SettingsPage() {
  return (
    <Page title="Settings">
      <Tabs label="Settings" links={TABS} />
      <Switch>
        <Route path="/settings/providers" component={Providers} />
        <Route path="/settings/users" component={Users} />
        <Route path="/settings/alerts" component={Alerts} />
        <Route path="/settings/capture" component={CaptureSetting} />
        <Route path="/settings/account" component={Account} />
        <Route component={ApiKeys} />
      </Switch>
    </Page>
  );
}
