import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatCount, plural, printable, type CellResult, type ResultAction } from '../protocol';
import { ResultChart, seriesOf } from './result-chart';
import { ResultTable } from './result-table';

const PAGE_ROWS = 15;
const VIEWS = { table: 'Table', line: 'Line chart', bar: 'Bar chart' };
type View = keyof typeof VIEWS;

export function Result({ result, act }: { result: CellResult; act: (message: ResultAction) => void }): JSX.Element {
  const [view, setView] = useState<View>('table');
  const [offset, setOffset] = useState(0);
  const { rows, more, query, binding, links, notes } = result;
  const views = seriesOf(result).length > 0 && rows.length > 0 ? (Object.keys(VIEWS) as View[]) : [];
  const paged = view === 'table' && rows.length > PAGE_ROWS;
  const end = Math.min(rows.length, offset + PAGE_ROWS);
  return (
    <>
      <div class="tools">
        {views.map((each) => (
          <button key={each} aria-pressed={view === each} onClick={() => setView(each)}>
            {VIEWS[each]}
          </button>
        ))}
        <button onClick={() => act({ action: 'export', binding, query })}>Export…</button>
        <span class="count">
          {paged && `${formatCount(offset + 1)}–${formatCount(end)} of `}
          {more ? `the first ${plural(rows.length, 'row')}; an export has them all` : plural(rows.length, 'row')}
        </span>
        {paged && (
          <>
            <button disabled={offset === 0} onClick={() => setOffset(offset - PAGE_ROWS)}>
              Previous
            </button>
            <button disabled={end === rows.length} onClick={() => setOffset(end)}>
              Next
            </button>
          </>
        )}
      </div>
      {view === 'table' ? (
        <ResultTable
          columns={result.columns}
          rows={rows.slice(offset, end)}
          links={links && { ...links, places: links.places.slice(offset, end) }}
          reveal={(place) => act({ action: 'reveal', binding, place })}
        />
      ) : (
        <ResultChart result={result} type={view} />
      )}
      {notes.map((note) => (
        <p key={note} class="note">
          Note: {printable(note)}
        </p>
      ))}
    </>
  );
}
