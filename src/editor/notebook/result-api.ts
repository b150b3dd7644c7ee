// What a cell's output holds, and what its renderer may ask for.
import type { Binding } from '../../sql/notebook-file';
import type { ResultPage } from '../../sql/results';
import type { Place } from '../../table/request-table';

/** The column whose values open a line, and the line for each row. */
export interface LineLinks {
  column: number;
  places: (Place | null)[];
}

/** A Log Parser cell, and its notebook's logs, as they were when it ran. */
export interface CellQuery {
  text: string;
  own: Binding;
}

export interface CellResult extends ResultPage {
  /** SQL, or what must be translated again, since the logs may have grown. */
  query: string | CellQuery;
  /** The logs that gave it. The notebook may name others by now. */
  binding: Binding;
  /** Whether the query has rows beyond these. */
  more: boolean;
  links?: LineLinks;
  notes: string[];
}

export interface CellFailure {
  failure: string;
  /** The URI of the cell, if it is SQL and holds what looks like a Log Parser query. */
  switchable?: string;
}

export type ResultAction =
  | { action: 'switch'; cell: string }
  | { action: 'reveal'; binding: Binding; place: Place }
  | { action: 'export'; binding: Binding; query: CellResult['query'] };
