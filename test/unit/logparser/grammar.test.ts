import { expect, test } from 'vitest';
import { tokensOf } from '../../harness/grammar';

const scopeOf = async (query: string, token: string) =>
  (await tokensOf('source.logparser', query)).find(({ text }) => text === token)?.scope;

test.each([
  ['select cs-uri-stem', 'select', /keyword/],
  ['SELECT in-or-out, s-end', 'in-or-out', /variable/],
  ['SELECT from-date', 'from-date', /variable/],
  ['SELECT a--b', 'a--b', /variable/],
  ['SELECT COUNT(cs(User-Agent))', 'cs(User-Agent)', /variable/],
  ['SELECT COUNT(cs(User-Agent))', 'COUNT', /function/],
  ['SELECT a AS [from -- to]', '[from -- to]', /variable/],
  ['WHERE a IN(0x1F;-2.5)', 'IN', /keyword/],
  ['WHERE a IN(0x1F;-2.5)', '-2.5', /numeric/],
  [String.raw`WHERE a = 'it\'s' OR b`, String.raw`\'`, /escape/],
  [String.raw`WHERE a = 'it\'s\\' OR b`, 'OR', /keyword/],
  ['SELECT a -- FROM b', '-- FROM b', /comment/],
  ['SELECT a // FROM b', '// FROM b', /comment/],
  ['/* a\nFROM b */ SELECT', 'FROM b ', /comment/],
  ['FROM logs/*.log WHERE a', 'WHERE', /keyword/],
  ['FROM //server/logs/a.log WHERE a', '//server/logs/a.log', /path/],
  ['INTO out/*.csv FROM a.log', 'FROM', /keyword/],
  ["FROM\n  'C:\\logs\\'\nWHERE a", 'WHERE', /keyword/],
  ['FROM a.log,\n  b/*.log; <My Site> WHERE a', '<My Site>', /path/],
  ['FROM /* the old ones */ a.log', 'a.log', /path/],
  ['FROM a.log /* the old ones */', ' the old ones ', /comment/],
  ['WHERE a IN (SELECT a FROM b.log) AND c', 'b.log', /path/],
])('in %j, %s', async (query, token, scope) => {
  expect(await scopeOf(query, token)).toMatch(scope);
});
