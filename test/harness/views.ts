import { TableView } from '../../src/analysis/columns/table-view';
import { LogFields } from '../../src/fields/log-fields';
import { RequestTable } from '../../src/table/request-table';

/** A table of durations alone. The odd ones failed. */
export function viewOfDurations(values: number[]): TableView {
  const duration = Float64Array.from(values);
  const failed = Uint8Array.from(values, (ms) => ms & 1);
  const table = Object.assign(new RequestTable(), {
    rows: values.length,
    rowNumbers: Uint32Array.from(values.keys()),
    duration,
    failed,
  });
  return new TableView(
    table,
    new LogFields([]),
    () => [],
    () => [],
  );
}
