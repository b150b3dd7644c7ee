// A thread that works for the engine's: it parses pieces, or answers from a table that the two share.
import { parentPort } from 'node:worker_threads';
import { select, type Query } from '../../analysis/filter/filter';
import type { Finding } from '../../analysis/findings/finding';
import { findings } from '../../analysis/findings/findings';
import { overTime, type OverTime, type ReportOptions } from '../../analysis/report';
import { connect } from '../../common/calls';
import type { Field } from '../../fields/log-fields';
import { PieceReader, type Piece, type PieceTask, type ReaderSetup } from '../indexing/piece-reader';
import { viewOf, type SharedLog } from '../indexing/shared-log';
import { whenLoaded } from '../when-loaded';
import { threadWire } from './thread-wire';

export interface HelperThread {
  /** For the pieces that follow. */
  prepare(setup: ReaderSetup): void;
  read(task: PieceTask): Piece;
  findings(query: Query, log: SharedLog): Promise<Finding[]>;
  /** Its columns must be loaded. */
  overTime(query: Query, options: ReportOptions, log: SharedLog): OverTime;
}

/** What a search for findings may ask for. */
export interface HelperOwner {
  load(fields: Field[]): Promise<void>;
  share(): SharedLog;
}

if (parentPort) {
  let reader: PieceReader;
  const { remote } = connect<HelperOwner>(threadWire(parentPort), {
    prepare: (setup) => void (reader = new PieceReader(setup)),
    read: (task) => reader.read(task),
    findings(query, log): Promise<Finding[]> {
      // After a failure too, since the search goes on without a column that is known to have failed.
      const load = (fields: Field[]): Promise<void> =>
        remote.load(fields).finally(async () => (log = await remote.share()));
      return whenLoaded(load, () => findings(viewOf(log), query));
    },
    overTime(query, options, log): OverTime {
      const view = viewOf(log);
      return overTime(view, select(view, query), options);
    },
  } satisfies HelperThread);
}
