import { onTestFinished } from 'vitest';
import type { LocalEngine } from '../../src/engine/engine';
import { asRemote } from '../../src/engine/as-remote';
import { SqlSession } from '../../src/sql/session';
import { DIST } from './engine';

export function sqlOn(engine: LocalEngine, filter = '', assets = DIST) {
  const session = new SqlSession(assets, asRemote(engine), { filter });
  onTestFinished(() => session.close());
  const rows = async (sql: string) => {
    const all = [];
    for await (const page of session.query(sql)) all.push(...page.rows);
    return all;
  };
  return { session, rows };
}
