import { asRemote } from '../engine/as-remote';
import { SqlSession } from '../sql/session';
import { mentionSkipped, openSession, type CommonFlags, type Session } from './session';

/** Opens the sources, and lends a database of them. */
export async function withSql(
  sources: string[],
  flags: CommonFlags,
  work: (sql: SqlSession, session: Session) => Promise<void>,
): Promise<void> {
  // A notebook may open many, and each cleans up at exit.
  process.setMaxListeners(0);
  const opening = openSession(sources, flags, { needsRequests: false });
  const engine = opening.then((session) => {
    mentionSkipped(session);
    return asRemote(session.engine);
  });
  const sql = new SqlSession(__dirname, engine, { filter: flags.filter, zone: flags.zone });
  process.on('exit', () => sql.closeAtOnce());
  try {
    const session = await opening;
    await work(sql, session);
    session.note(session.engine.notes());
  } finally {
    await sql.close();
  }
}
