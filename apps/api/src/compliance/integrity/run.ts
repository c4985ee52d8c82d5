/** A stretch of a chain, by sequence number, with both ends included. */
export interface Run {
  first: number;
  last: number;
}

export function contains({ first, last }: Run, sequenceNumber: number): boolean {
  return first <= sequenceNumber && sequenceNumber <= last;
}
