/** A Prisma row with its `bigint` columns as numbers. Every one that we store is a safe integer. */
export type Plain<Row> = {
  [Column in keyof Row]: Row[Column] extends bigint
    ? number
    : Row[Column] extends bigint | null
      ? number | null
      : Row[Column];
};

export function plain<Row extends object>(row: Row): Plain<Row> {
  const columns = Object.entries(row).map(([name, value]): [string, unknown] => [
    name,
    typeof value === 'bigint' ? Number(value) : value,
  ]);
  return Object.fromEntries(columns) as Plain<Row>;
}
