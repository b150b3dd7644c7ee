// Entry point of a thread that searches for findings, in a table that it shares with the engine's.
import { parentPort } from 'node:worker_threads';
import type { Query } from '../../analysis/filter/filter';
import type { Finding } from '../../analysis/findings/finding';
import { findings } from '../../analysis/findings/findings';
import { connect } from '../../common/calls';
import type { Field } from '../../fields/log-fields';
import { viewOf, type SharedLog } from '../indexing/shared-log';
import { whenLoaded } from '../when-loaded';
import { threadWire } from './thread-wire';

export interface FindingsThread {
  search(query: Query, log: SharedLog): Promise<Finding[]>;
}

export interface FindingsOwner {
  load(fields: Field[]): Promise<void>;
  share(): SharedLog;
}

if (parentPort) {
  const { remote } = connect<FindingsOwner>(threadWire(parentPort), {
    search(query, log): Promise<Finding[]> {
      // After a failure too, since the search goes on without a column that is known to have failed.
      const load = (fields: Field[]): Promise<void> =>
        remote.load(fields).finally(async () => (log = await remote.share()));
      return whenLoaded(load, () => findings(viewOf(log), query));
    },
  } satisfies FindingsThread);
}
