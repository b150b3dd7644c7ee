// Entry point of the process that holds DuckDB, so that a crash or a runaway query cannot take down the editor or the
// command line.
import { connect } from '../common/calls';
import { Failure, messageOf } from '../common/failure';
import type { Database } from './database';
import type { TableSource } from './tables';

export interface SqlProcess extends Database {
  ready(): Promise<void>;
}

const methods: Partial<SqlProcess> = {
  async ready() {
    const { createDatabase } = await import('./database').catch((error: unknown) => {
      const cause = messageOf(error).split('\n')[0];
      throw new Failure(
        `SQL is not available, because DuckDB did not load on ${process.platform}-${process.arch} (${cause}). Install the package that was built for this platform, if there is one. Everything else still works.`,
      );
    });
    Object.assign(methods, await createDatabase(process.argv[2], engine.remote));
  },
};

const engine = connect<TableSource>(
  {
    post: (message) => process.send?.(message),
    listen: (receive) => process.on('message', receive),
  },
  methods,
);
// An ordinary exit would wait for a running query.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
