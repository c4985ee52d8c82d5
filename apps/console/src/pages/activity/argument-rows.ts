interface ArgumentRow {
  /** As a rule would name it, after `arguments.` */
  path: string;
  value: unknown;
}

const MOST_ROWS = 60;

/** Quoted unless it is a plain word, so that no name can pass for the path of another. */
const step = (name: string) => (/^[\w-]+$/.test(name) ? name : JSON.stringify(name));

const membersOf = (value: unknown) =>
  typeof value === 'object' && value !== null ? Object.entries(value as Record<string, unknown>) : [];

/** Each value by its path. Undefined if there are too many to read that way. */
function leavesOf(root: ArgumentRow): ArgumentRow[] | undefined {
  let rows = [root];
  for (let depth = 0; rows.length <= MOST_ROWS && depth < MOST_ROWS; depth++) {
    if (rows.every(({ value }) => membersOf(value).length === 0)) return rows;
    rows = rows.flatMap((row) => {
      const members = membersOf(row.value);
      return members.length > 0
        ? members.map(([name, value]) => ({ path: `${row.path}.${step(name)}`, value }))
        : row;
    });
  }
  return undefined;
}

/** A call's arguments, with nothing left out. An argument of very many parts stays one value. */
export function argumentRows(given: unknown): ArgumentRow[] {
  return membersOf(given).flatMap(([name, value]) => {
    const whole = { path: step(name), value };
    return leavesOf(whole) ?? whole;
  });
}
