import './without-eval.js';
import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Router } from 'wouter';
import { queryClient } from './api/session.js';
import { App } from './shell/app.js';
import { applyTheme } from './shell/theme.js';
import './styles/base.css';
import './styles/controls.css';
import './styles/layout.css';
import './styles/data.css';

// Pages have their own prefix, so that no address of the API is ever answered with a page.
const BASE = '/console';
if (location.pathname === '/') history.replaceState(null, '', `${BASE}/`);
applyTheme();

const root = document.getElementById('root');
if (!root) throw new Error('index.html has no #root.');
createRoot(root).render(
  <StrictMode>
    <QueryClientProvider client={queryClient}>
      <Router base={BASE}>
        <App />
      </Router>
    </QueryClientProvider>
  </StrictMode>,
);
