import './without-eval.js';
import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Router } from 'wouter';
import { CONSOLE_PATH, KEEL_PATH } from './api/address.js';
import { finishRedirectSignIn } from './api/redirect-sign-in.js';
import { queryClient } from './api/session.js';
import { App } from './shell/app.js';
import { applyTheme } from './shell/theme.js';
import './styles/base.css';
import './styles/controls.css';
import './styles/layout.css';
import './styles/data.css';

// The browser reads the icon's link again at each address, so it must not stay relative.
const icon = document.querySelector<HTMLLinkElement>('link[rel="icon"]');
icon?.setAttribute('href', icon.href);
if (location.pathname === `${KEEL_PATH}/`) history.replaceState(null, '', `${CONSOLE_PATH}/`);
applyTheme();

const root = document.getElementById('root');
if (!root) throw new Error('index.html has no #root.');
void finishRedirectSignIn().then((signInFailure) =>
  createRoot(root).render(
    <StrictMode>
      <QueryClientProvider client={queryClient}>
        <Router base={CONSOLE_PATH}>
          <App signInFailure={signInFailure} />
        </Router>
      </QueryClientProvider>
    </StrictMode>,
  ),
);
