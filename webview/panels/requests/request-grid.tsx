// Only the rows in view exist, and only those near them are fetched.
import type { JSX } from 'preact';
import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import { useDashboard } from '../../dashboard-context';
import { host } from '../../host';
import { printable, type ListedRequest, type RequestOrder } from '../../protocol';
import { Revision, useAnswer } from '../../use-answer';
import { gridColumn, useColumns } from './columns';
import { HeaderCell } from './grid-header';
import { ROW_HEIGHT, useRowScroll } from './use-row-scroll';

/** A new page is asked for after so many rows, and reaches as far to each side. */
const BLOCK = 50;
/** While an arrow key is held, only the row that it ends on is opened. */
const OPEN_PAUSE_MS = 120;

/** Outlives the grid, which is removed while another tab is shown. */
const lastShown = { list: '', query: '', top: 0 };

interface Selection {
  anchor: number;
  at: number;
  /** The user has moved here, and the row is yet to be opened. */
  isNew?: boolean;
}

export function RequestGrid({ order }: { order: RequestOrder }): JSX.Element {
  const dashboard = useDashboard();
  const { query, view, change } = dashboard;
  const names = useColumns().columns;
  const columns = names.map((name) => gridColumn(name, dashboard));
  const scroller = useRef<HTMLDivElement>(null);
  const [total, setTotal] = useState(0);
  const { top, visible, extraHeight, scrollTo, onScroll, onWheel } = useRowScroll(scroller, total);
  const offset = Math.max(0, top - (top % BLOCK) - BLOCK);
  const { value: page, error, busy } = useAnswer('requests', query, order, offset, visible + 3 * BLOCK, names);
  const [selection, setSelection] = useState<Selection>();
  const requestAt = (index: number): ListedRequest | undefined => page?.items[index - page.offset];
  const active = selection && !busy ? requestAt(selection.at) : undefined;
  const [first, last] = [selection?.anchor ?? -1, selection?.at ?? -1].sort((a, b) => a - b);

  useEffect(() => page && setTotal(page.total), [page]);
  /** Finds the open request in the list, or closes it. Returns a way to drop the answer. */
  const locate = (found: (at: number) => void): (() => void) => {
    let isWanted = true;
    const settle = (at: number): void => void (isWanted && (at < 0 ? change({ request: null }) : found(at)));
    if (view.request) host.indexOf(query, order, view.request).then(settle, () => settle(-1));
    return () => (isWanted = false);
  };
  // It stays selected in a new list, and in view unless it is only the order that changed.
  const list = JSON.stringify([query, order]);
  useEffect(() => {
    const isSameQuery = lastShown.query === JSON.stringify(query);
    setSelection(undefined);
    scrollTo(lastShown.list === list ? lastShown.top : 0);
    Object.assign(lastShown, { list, query: JSON.stringify(query) });
    return locate((at) => {
      setSelection({ anchor: at, at });
      if (!isSameQuery) scrollTo(at - 5);
    });
  }, [list]);
  useEffect(() => void (total > 0 && (lastShown.top = top)), [top]);
  // New rows may sort above it.
  const revision = useContext(Revision);
  useEffect(() => {
    if (!selection || selection.isNew) return;
    const shifted = (at: number): Selection => ({ at, anchor: Math.max(0, selection.anchor + at - selection.at) });
    return locate((at) => at !== selection.at && setSelection((now) => (now === selection ? shifted(at) : now)));
  }, [revision]);
  useEffect(() => {
    if (!active || !selection?.isNew) return;
    const timer = setTimeout(() => {
      const place = { file: active.file, line: active.line };
      setSelection({ ...selection, isNew: false });
      change({ request: place });
      void host.reveal(place, true);
    }, OPEN_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [selection, active?.file, active?.line]);
  // The details take some of the grid's height when they open.
  const lastVisible = useRef(visible);
  useEffect(() => {
    const at = selection?.at ?? -1;
    if (at >= top + visible && at <= top + lastVisible.current) scrollTo(at - visible + 1);
    lastVisible.current = visible;
  }, [visible]);

  const moveTo = (row: number, isExtending: boolean): void => {
    const at = Math.max(0, Math.min(total - 1, row));
    setSelection({ at, anchor: isExtending ? (selection?.anchor ?? at) : at, isNew: true });
    if (at < top) scrollTo(at);
    else if (at === total - 1 && total > visible) scrollTo(Infinity);
    else if (at >= top + visible) scrollTo(at - visible + 1);
  };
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
    else if (shortcut === 'a') setSelection({ anchor: total - 1, at: 0 });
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
