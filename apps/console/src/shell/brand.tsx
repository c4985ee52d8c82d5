import type { ReactNode } from 'react';
import mark from './mark.svg';

export function Brand() {
  return (
    <span className="brand">
      <img src={mark} alt="" width={24} height={24} />
      Keel
    </span>
  );
}

/** The frame of a page that is shown outside any project. */
export function Lobby({ wide, children }: { wide?: boolean; children: ReactNode }) {
  return (
    <main className={wide ? 'lobby wide stack' : 'lobby stack'}>
      <Brand />
      {children}
    </main>
  );
}
