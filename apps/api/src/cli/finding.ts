/** What one check of `keel doctor` comes to, with a line for each problem. */
export type Finding = [status: 'ok' | 'warn' | 'fail', ...lines: string[]];
