// The selected rows of the table, and the request that is open. They stay together as the list changes.
import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import { useDashboard } from '../../dashboard-context';
import { host } from '../../host';
import type { ListedRequest, RequestOrder } from '../../protocol';
import { Revision } from '../../use-answer';
import type { RowScroll } from './use-row-scroll';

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

interface RowSelection {
  selection: Selection | undefined;
  /** The request that the keyboard is on, once it is fetched. */
  active: ListedRequest | undefined;
  moveTo: (row: number, isExtending: boolean) => void;
  selectAll: () => void;
}

export function useSelection(
  order: RequestOrder,
  total: number,
  { top, visible, scrollTo }: RowScroll,
  requestAt: (index: number) => ListedRequest | undefined,
): RowSelection {
  const { query, view, change } = useDashboard();
  const [selection, setSelection] = useState<Selection>();
  const active = selection && requestAt(selection.at);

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
  return { selection, active, moveTo, selectAll: () => setSelection({ anchor: total - 1, at: 0 }) };
}
