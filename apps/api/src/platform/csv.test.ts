import { expect, test } from 'vitest';
import { csvLine } from './csv.js';

test.each([
  [['=1+1', '+1', '-1', '@SUM(A1)', '＝1'], "'=1+1,'+1,'-1,'@SUM(A1),'＝1\r\n"],
  [['\t=1', 'a;=1', 'a\n=1'], `"'\t=1","a;=1","a\n=1"\r\n`],
  [[-5, 0, false, null, undefined], '-5,0,false,,\r\n'],
  [['a,"b"', { c: 1 }, new Date(0)], '"a,""b""","{""c"":1}",1970-01-01T00:00:00.000Z\r\n'],
])('writes %j as text that no spreadsheet runs', (cells, line) => {
  expect(csvLine(cells)).toBe(line);
});
