// Searches a large log for findings in a thread of its own, so that no other question waits for them.
import type { Query } from '../analysis/filter/filter';
import type { Finding } from '../analysis/findings/finding';
import { Failure } from '../common/failure';
import { MissingColumns } from '../table/column-store';
import { shareLog } from './indexing/shared-log';
import { keyOf, type OpenLog } from './open-log';
import type { HelperOwner } from './threads/helper-thread';
import { takeHelper, type Helper } from './threads/helpers';

/** In fewer rows, the search takes little longer than a thread does to start. */
const ROWS_FOR_A_THREAD = 100_000;

/** One search at a time. */
export class FindingsSearch {
  private running: { log: OpenLog; key: string; thread: Helper; found: Promise<Finding[]> } | undefined;

  constructor(private readonly assets: string) {}

  /** Throws MissingColumns. A search under another filter is cancelled. */
  async run(log: OpenLog, query: Query, load: HelperOwner['load']): Promise<Finding[]> {
    const key = keyOf(query);
    if (this.running?.log === log && this.running.key === key) return this.running.found;
    if (this.running?.key !== key) this.stop(new Failure('The findings of a newer filter were asked for.'));
    this.restart();
    const { threads = Math.floor(log.view.table.rows / ROWS_FOR_A_THREAD) + 1 } = log.data.request.tuning ?? {};
    if (threads === 1 || log.hasFindings(query)) return log.findings(query);

    const share: HelperOwner['share'] = () => shareLog(log.data);
    const thread = takeHelper(this.assets);
    Object.assign(thread.owner, { load, share });
    const found = thread.remote
      .findings(query, share())
      .then((result) => log.findings(query, () => result))
      .finally(() => this.running?.thread === thread && this.stop());
    this.running = { log, key, thread, found };
    return found;
  }

  /** Lets go of the table. Whoever waits through `whenLoaded` asks again, of the log as it is by then. */
  restart(): void {
    this.stop(new MissingColumns([]));
  }

  private stop(reason?: Error): void {
    void this.running?.thread.stop(reason);
    this.running = undefined;
  }
}
