// Only the rows in view exist, and only those near them are fetched.
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { useDashboard } from '../../dashboard-context';
import { host } from '../../host';
import { printable, type ListedRequest, type RequestOrder } from '../../protocol';
import { useAnswer } from '../../use-answer';
import { gridColumn, useColumns } from './columns';
import { HeaderCell } from './grid-header';
import { ROW_HEIGHT, useRowScroll } from './use-row-scroll';
import { useSelection } from './use-selection';

/** A new page is asked for after so many rows, and reaches as far to each side. */
const BLOCK = 50;

export function RequestGrid({ order }: { order: RequestOrder }): JSX.Element {
  const dashboard = useDashboard();
  const { query, change } = dashboard;
  const names = useColumns().columns;
  const columns = names.map((name) => gridColumn(name, dashboard));
  const scroller = useRef<HTMLDivElement>(null);
  const [total, setTotal] = useState(0);
  const scroll = useRowScroll(scroller, total);
  const { top, visible, extraHeight, onScroll, onWheel } = scroll;
  const offset = Math.max(0, top - (top % BLOCK) - BLOCK);
  const { value: page, error, busy } = useAnswer('requests', query, order, offset, visible + 3 * BLOCK, names);
  const requestAt = (index: number): ListedRequest | undefined => page?.items[index - page.offset];
  // While it is busy, the rows in view may be those of the list before.
  const { selection, active, moveTo, selectAll } = useSelection(order, total, scroll, (at) =>
    busy ? undefined : requestAt(at),
  );
  const [first, last] = [selection?.anchor ?? -1, selection?.at ?? -1].sort((a, b) => a - b);

  useEffect(() => page && setTotal(page.total), [page]);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.target !== event.currentTarget || total === 0) return;
    const at = selection?.at ?? top - 1;
    const to = {
      ArrowDown: at + 1,
      ArrowUp: at - 1,
      PageDown: at + visible,
      PageUp: at - visible,
      Home: 0,
      End: total,
    }[event.key];
    const shortcut = (event.ctrlKey || event.metaKey) && !event.shiftKey && !event.altKey && event.key.toLowerCase();
    if (to !== undefined && !(shortcut && event.key.startsWith('Page'))) moveTo(to, event.shiftKey);
    else if (shortcut === 'a') selectAll();
    else if (shortcut === 'c' && selection) void host.copy(query, order, first, last - first + 1, names);
    else if (event.key === 'Enter' && active) void host.reveal({ file: active.file, line: active.line });
    else if (event.key === 'Escape') change({ request: null });
    else return;
    event.preventDefault();
    event.stopPropagation();
  };

  const indexes = Array.from({ length: Math.max(0, Math.min(visible + 1, total - top)) }, (_, index) => top + index);
  const row = (index: number): JSX.Element => {
    const request = requestAt(index);
    return (
      <div
        key={index}
        id={`row-${index}`}
        role="row"
        class={index === selection?.at ? 'active' : undefined}
        aria-rowindex={index + 2}
        aria-selected={index >= first && index <= last}
        onClick={({ shiftKey }) => moveTo(index, shiftKey)}
      >
        {columns.map(({ name, isNumber, cell }) => {
          const value = request?.values[page?.columns.indexOf(name) ?? -1];
          return (
            <div key={name} role="gridcell" class={isNumber ? 'number' : undefined}>
              {request && value !== undefined && cell(request, value)}
            </div>
          );
        })}
      </div>
    );
  };
  return (
    <>
      {error && (
        <p role="alert" class="bad">
          {printable(error)}
        </p>
      )}
      {page?.total === 0 && <p class="muted">No request matches the filter.</p>}
      <div
        ref={scroller}
        class="grid"
        role="grid"
        tabIndex={0}
        aria-label="Requests"
        aria-describedby="grid-hint"
        aria-rowcount={total + 1}
        aria-multiselectable
        aria-busy={busy}
        aria-activedescendant={selection && indexes.includes(selection.at) ? `row-${selection.at}` : undefined}
        style={{ '--row-height': `${ROW_HEIGHT}px`, '--columns': columns.map(({ width }) => width).join(' ') }}
        onKeyDown={onKeyDown}
        onScroll={onScroll}
        onWheel={onWheel}
      >
        <div class="rows" role="rowgroup">
          <div role="row" aria-rowindex={1}>
            {columns.map((column) => (
              <HeaderCell key={column.name} column={column} order={order} />
            ))}
          </div>
          {indexes.map(row)}
        </div>
        <div style={{ height: `${extraHeight}px` }} />
      </div>
    </>
  );
}
