const KEY = 'keel.theme';

export const THEMES = { system: 'Match the system', light: 'Light', dark: 'Dark' };

export const currentTheme = () => localStorage.getItem(KEY) ?? 'system';

export function applyTheme(theme?: string): void {
  if (theme) localStorage.setItem(KEY, theme);
  document.documentElement.dataset.theme = currentTheme();
}
