import {
  Activity,
  BookOpen,
  Gauge,
  LayoutDashboard,
  Link2,
  Menu,
  MessagesSquare,
  Rocket,
  Route,
  ScrollText,
  Settings,
  ShieldCheck,
  Tags,
  UserCheck,
  Wallet,
  Wrench,
} from 'lucide-react';
import { useEffect, useState } from 'react';
import { Link, useLocation } from 'wouter';
import type { Schemas } from '#sdk';
import { KEEL_PATH } from '../api/address.js';
import { useLiveUpdates } from '../api/live.js';
import { useGet } from '../api/queries.js';
import { signOut } from '../api/session.js';
import { useWorkspace } from '../api/workspace.js';
import { PermitDrawer } from '../pages/activity/permit-drawer.js';
import { ProviderReports } from '../pages/settings/provider-report.js';
import { usePendingChanges } from '../pages/tools/standing.js';
import { count } from '../text/words.js';
import { Select } from '../ui/fields.js';
import { ActionButton } from '../ui/form.js';
import { Notice } from '../ui/states.js';
import { Badge, Clipped } from '../ui/values.js';
import { Brand } from './brand.js';
import { NewProject } from './new-project.js';
import { Routes } from './routes.js';

const SECTIONS = {
  Watch: [
    ['/overview', 'Overview', LayoutDashboard],
    ['/activity', 'Activity', Activity],
    ['/sessions', 'Sessions', MessagesSquare],
    ['/approvals', 'Approvals', UserCheck],
  ],
  Govern: [
    ['/policies', 'Policies', ScrollText],
    ['/limits', 'Limits', Gauge],
    ['/envelopes', 'Envelopes', Wallet],
    ['/prices', 'Models', Tags],
    ['/models', 'Virtual models', Route],
    ['/tools', 'Tools', Wrench],
    ['/firewall', 'Firewall', ShieldCheck],
  ],
  Project: [
    ['/evidence', 'Evidence', Link2],
    ['/settings', 'Settings', Settings],
    ['/start', 'Get started', Rocket],
  ],
} as const;

function WaitingCount() {
  const { data } = useGet(
    '/v1/permits',
    { query: { status: 'awaiting_attestation', limit: 20 } },
    { live: true },
  );
  if (!data?.items.length) return null;
  return (
    <Badge tone="warn">
      {data.items.length}
      {data.next_cursor && '+'}
      <span className="unseen"> waiting</span>
    </Badge>
  );
}

function ChangeCount() {
  const pending = usePendingChanges();
  return (
    pending > 0 && (
      <Badge tone="warn">
        {count(pending)}
        <span className="unseen"> to review</span>
      </Badge>
    )
  );
}

export function Frame({
  projects,
  onProject,
}: {
  projects: Schemas['Project'][];
  onProject: (id: string) => void;
}) {
  const { keel, user, project, can } = useWorkspace();
  const [location, navigate] = useLocation();
  const [menuOpen, setMenuOpen] = useState(false);
  useEffect(() => {
    scrollTo(0, 0);
  }, [location]);
  const connected = useLiveUpdates();
  return (
    <div className="frame">
      <a className="skip" href="#main">
        Skip to the page
      </a>
      <aside className={menuOpen ? 'open' : undefined}>
        <div className="row spread">
          <Brand />
          <button
            type="button"
            className="icon menu"
            aria-label="Menu"
            aria-expanded={menuOpen}
            onClick={() => setMenuOpen(!menuOpen)}
          >
            <Menu />
          </button>
        </div>
        <div className="project">
          <Select
            label="Project"
            value={project.id}
            options={Object.fromEntries(projects.map(({ id, name }) => [id, name]))}
            onChange={({ target }) => {
              onProject(target.value);
              navigate('/');
            }}
          />
          {can.configure && <NewProject keel={keel} onCreated={onProject} />}
        </div>
        <nav aria-label="Sections" onClick={() => setMenuOpen(false)}>
          {Object.entries(SECTIONS).map(([heading, links]) => (
            <div key={heading}>
              <small className="muted">{heading}</small>
              {links.map(([href, name, Icon]) => (
                <Link key={href} href={href} aria-current={location.startsWith(href) ? 'page' : undefined}>
                  <Icon />
                  {name}
                  {href === '/approvals' && <WaitingCount />}
                  {href === '/tools' && <ChangeCount />}
                </Link>
              ))}
            </div>
          ))}
          <a href={`${KEEL_PATH}/docs`} target="_blank" rel="noreferrer">
            <BookOpen />
            API reference
          </a>
        </nav>
        <footer>
          <Clipped>{user.email}</Clipped>
          <div className="row spread">
            <Badge>{user.role}</Badge>
            <ActionButton label="Sign out" className="small" run={() => signOut(keel)} />
          </div>
        </footer>
      </aside>
      <main id="main" key={project.id} className="stack" tabIndex={-1}>
        {!connected && (
          <Notice tone="warn">
            The server cannot be reached, so this page may be out of date. Trying again.
          </Notice>
        )}
        <ProviderReports>
          <Routes />
        </ProviderReports>
        <PermitDrawer />
      </main>
    </div>
  );
}
