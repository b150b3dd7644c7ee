// A data set as it stands, for another thread to ask questions of.
import { TableView } from '../../analysis/columns/table-view';
import { LogFields, type LoggedName } from '../../fields/log-fields';
import type { ReadOptions } from '../../formats/options';
import { RequestTable, type SharedTable } from '../../table/request-table';
import { readBack, type IndexedLogs } from '../readback/entry-reader';
import { IndexedFile } from './indexed-file';
import type { LogIndex } from './log-index';
import { restartRows } from './restart-rows';

type SharedFile = Pick<IndexedFile, 'source' | 'format' | 'blocks' | 'indexedBytes'> & { isRewritten: boolean };

export interface SharedLog {
  table: SharedTable;
  files: SharedFile[];
  names: LoggedName[][];
  options: ReadOptions;
}

export const shareLog = ({ index, options, watched }: IndexedLogs & { index: LogIndex }): SharedLog => ({
  table: index.table.share(),
  files: index.files.map((file) => {
    const { source, format, blocks, indexedBytes } = file;
    return { source, format, blocks, indexedBytes, isRewritten: watched.isRewritten(file) };
  }),
  names: index.loggedNames(),
  options,
});

export function viewOf(shared: SharedLog): TableView {
  const files = shared.files.map(({ source, format, blocks, indexedBytes }, number) =>
    Object.assign(new IndexedFile(number, source, { format, header: {} }), { blocks, indexedBytes }),
  );
  const index = { table: RequestTable.of(shared.table), files };
  const watched = { isRewritten: ({ number }: IndexedFile) => shared.files[number].isRewritten };
  return new TableView(
    index.table,
    new LogFields(shared.names),
    (rows) => readBack({ index, options: shared.options, watched }, rows),
    () => restartRows(index),
  );
}
