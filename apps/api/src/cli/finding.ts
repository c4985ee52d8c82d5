/** What one check of `keel doctor` comes to. */
export type Finding = [status: 'ok' | 'warn' | 'fail', detail: string];
