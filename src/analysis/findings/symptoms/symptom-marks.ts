import { HANDSHAKE } from '../../columns/false-alarms';
import { sharedClients } from '../../columns/handshakes';
import type { TableView } from '../../columns/table-view';
import { anyOf, keep, not, ofKind } from '../../row-predicates';
import { inChunks, type Rows } from '../../rows';
import { Role, type Visitors } from '../visitors';
import type { RouteBaselines } from './route-baselines';
import { FAILED, isNotFound, isRedirect, isServerFailure, MISSING, REDIRECTED, REFUSED } from './symptoms';
import { SHRUNK, SLOW, STALLED, SYMPTOMS, type Symptom } from './symptoms';

/** Browsers and crawlers ask for these unbidden, some with the open page as the referrer. */
const UNBIDDEN = /\/(favicon\.\w+|apple-touch-icon[^/]*|robots\.txt|browserconfig\.xml|\.well-known\/.*)$|\.map$/i;

/** The symptoms of each row, and which of them no finding has explained yet. */
export class SymptomMarks {
  /** The rows that have each of SYMPTOMS. */
  readonly lists: Rows[];
  private readonly marks: Uint8Array;
  private readonly unexplained: Uint8Array;

  constructor(view: TableView, rows: Rows, baselines: RouteBaselines, visitors: Visitors) {
    const { table, falseAlarms } = view;
    const { status, failed } = table;
    const routes = view.dimension('route');
    const isUnbidden = new Uint8Array(routes.size).map((_, key) => Number(UNBIDDEN.test(routes.label(key) ?? '')));
    let proxies: Uint8Array | undefined;
    // Behind a proxy the request that was let in may be someone else's, so a rise in these 401s still counts.
    const isHandshake = (row: number): boolean =>
      falseAlarms[row] === HANDSHAKE && !(proxies ??= sharedClients(table))[visitors.clientOf(row)];
    const outcomeOf = (row: number): number => {
      if (!failed[row]) return isRedirect(status[row]) ? REDIRECTED.bit : baselines.isShrunk(row) ? SHRUNK.bit : 0;
      if (visitors.roleOf(row) === Role.Scanner || isHandshake(row)) return 0;
      if (isNotFound(status[row])) return isUnbidden[routes.keys[row]] ? 0 : MISSING.bit;
      return (isServerFailure(table, row) ? FAILED : REFUSED).bit;
    };
    const marks = (this.marks = new Uint8Array(table.rows));
    const suspects = keep(rows, [anyOf([ofKind(failed, 1), baselines.mayBeUnusual])]);
    inChunks(suspects, (chunk) => {
      for (let i = 0; i < chunk.length; i++) {
        const row = chunk[i];
        const latency = baselines.isSlow(row) ? SLOW.bit | (baselines.isStalled(row) ? STALLED.bit : 0) : 0;
        marks[row] = latency | outcomeOf(row);
      }
    });
    this.unexplained = marks.slice();
    this.lists = SYMPTOMS.map((symptom) => this.having(symptom, suspects).slice());
  }

  has({ bit }: Symptom, row: number): boolean {
    return (this.marks[row] & bit) !== 0;
  }

  isUnexplained({ bit }: Symptom, row: number): boolean {
    return (this.unexplained[row] & bit) !== 0;
  }

  having(symptom: Symptom, rows = this.listOf(symptom)): Rows {
    return keep(rows, [ofKind(this.marks, symptom.bit)]);
  }

  left(symptom: Symptom, rows = this.listOf(symptom)): Rows {
    return keep(rows, [ofKind(this.unexplained, symptom.bit)]);
  }

  explained(symptom: Symptom): Rows {
    return keep(this.listOf(symptom), [not(ofKind(this.unexplained, symptom.bit))]);
  }

  /** Whether an incident accounts for the row, so that it tells nothing of what is usual. */
  isExplained(symptom: Symptom, row: number): boolean {
    return this.has(symptom, row) && !this.isUnexplained(symptom, row);
  }

  explain({ family }: Symptom, rows: Rows): void {
    for (const row of rows) this.unexplained[row] &= ~family;
  }

  listOf(symptom: Symptom): Rows {
    return this.lists[SYMPTOMS.indexOf(symptom)];
  }
}
