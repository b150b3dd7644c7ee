import { join } from 'node:path';
import { asRemote } from '../../src/engine/as-remote';
import { compile, rowsOf, type CompileOptions } from '../../src/sql/logparser/compile';
import { findInputs } from '../../src/sql/logparser/inputs';
import { parse } from '../../src/sql/logparser/syntax/parser';
import { DEFAULT_TIME_FORMAT } from '../../src/sql/logparser/time-formats';
import { SqlSession } from '../../src/sql/session';
import { DIST, openPaths, reportOf, ROOT } from './engine';

export const LOGS = "'[LOGFILEPATH]'";
export const SITE_LOG = join(ROOT, 'test/unit/logparser/site.log');

/** One database for many queries over '[LOGFILEPATH]'. Close it. */
export async function logParserOn(...sources: string[]) {
  const engine = await openPaths(sources, { nameBase: undefined });
  const session = new SqlSession(DIST, asRemote(engine), {});
  const run = async (text: string, options: Partial<CompileOptions> = {}) => {
    const query = parse(text);
    const inputs = await findInputs(query, { sources, folder: '.', replacesFrom: true });
    const compiled = await compile(query, session, { inputs, timeFormat: DEFAULT_TIME_FORMAT, ...options });
    const rows = [];
    for await (const page of rowsOf(session, compiled)) rows.push(...page);
    return { ...compiled, rows };
  };
  const rows = async (...args: Parameters<typeof run>) => (await run(...args)).rows;
  return { run, rows, report: () => reportOf(engine), close: () => session.close() };
}
