import { expect, test } from 'vitest';
import { tokensOf } from '../harness/grammar';

const ROW = '2024-03-04 10:00:01 10.0.0.1 GET /a/b.aspx - 443 - fe80::1%7 Edge - 503 0 0 404';

test.each([
  ['#Fields: date cs(Referer)', 'Fields', /keyword/],
  ['#Fields: date cs(Referer)', 'cs(Referer)', /field/],
  [ROW, '10:00:01', /time/],
  [ROW, 'GET', /method/],
  [ROW, '/a/b.aspx', /path/],
  [ROW, '10.0.0.1', /address/],
  [ROW, 'fe80::1%7', /address/],
  [ROW, '503', /invalid.*status/],
  [ROW, '443', /^(?!.*status)/],
  [ROW, '404', /^(?!.*status)/],
])('in %s, %s', async (line, value, scope) => {
  const tokens = await tokensOf('source.w3clog', line);
  expect(tokens.find(({ end }) => end > line.indexOf(value))?.scope).toMatch(scope);
});
