import type { TableView } from '../../analysis/columns/table-view';
import { inChunks, type Rows } from '../../analysis/rows';
import type { LogIndex } from '../indexing/log-index';
import { MAX_PARTS, type Contents, type TextShape } from './staged';

function areWhole(rows: Rows, duration: Float64Array): boolean {
  for (let i = 0; i < rows.length; i++) if (duration[rows[i]] > Math.floor(duration[rows[i]])) return false;
  return true;
}

export function contentsOf(index: LogIndex, { fields, table }: TableView, rows: Rows): Contents {
  const dialects = new Map(table.spans.toReversed().map(({ file, firstRow }) => [file, table.dialectOf(firstRow)]));
  const hasJson = index.files.some(({ format, has }) => format.lines === 'json' && has.entries);
  let hasWholeDurations = true;
  inChunks(rows, (chunk) => (hasWholeDurations &&= areWhole(chunk, table.duration)));
  return {
    shapes: Array.from(index.shapes, (shape) => JSON.parse(shape) as TextShape),
    paths: !fields.isComplete || index.shapes.size > MAX_PARTS ? null : hasJson ? fields.loggedNames : [],
    isFiltered: rows.length < table.rows,
    isWeighted: table.weight !== undefined,
    hasWholeDurations,
    files: table.files,
    dialects: table.files.map((_, file) => dialects.get(file)),
    fieldNames: Object.fromEntries(fields.all.map((field) => [field.name, fields.namesOf(field)])),
  };
}
