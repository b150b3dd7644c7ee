// Scrolls by whole rows through any number of them. A browser caps an element's height, so past that cap a pixel of
// the scrollbar stands for several rows, and the wheel and the keys move rows themselves.
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useSize } from '../../use-size';

export const ROW_HEIGHT = 22;
const MAX_HEIGHT = 1_000_000;

export interface RowScroll {
  /** The first row in view. */
  top: number;
  /** How many whole rows fit below the header. */
  visible: number;
  /** What the scrolled element needs beyond its own height. */
  extraHeight: number;
  /** Infinity is the end, wherever that comes to be. */
  scrollTo: (row: number) => void;
  onScroll: () => void;
  onWheel: (event: WheelEvent) => void;
}

export function useRowScroll(scroller: RefObject<HTMLElement>, total: number): RowScroll {
  const visible = useSize(scroller, ({ clientHeight }) => Math.max(1, Math.floor(clientHeight / ROW_HEIGHT) - 1), 1);
  const [wanted, setWanted] = useState(0);
  const last = Math.max(0, total - visible);
  const clamped = (row: number): number => Math.max(0, Math.min(last, row));
  // At the end it stays there as the log grows.
  const pinned = (row: number): number => (last > 0 && row >= last ? Infinity : row);
  const position = clamped(wanted);
  const extraHeight = Math.min(MAX_HEIGHT, last * ROW_HEIGHT);
  /** Tells the user's scrolling from the echo of our own. */
  const placed = useRef(0);
  useLayoutEffect(() => {
    if (!scroller.current) return;
    scroller.current.scrollTop = (position / (last || 1)) * extraHeight;
    placed.current = scroller.current.scrollTop;
  }, [position, last]);
  return {
    top: Math.round(position),
    visible,
    extraHeight,
    scrollTo: setWanted,
    onScroll() {
      const { scrollTop = 0, scrollHeight = 0, clientHeight = 0 } = scroller.current ?? {};
      if (scrollTop === placed.current) return;
      placed.current = scrollTop;
      const room = scrollHeight - clientHeight;
      setWanted(room - scrollTop < 1 ? pinned(last) : (scrollTop / room) * last);
    },
    onWheel(event) {
      if (event.shiftKey || event.ctrlKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) return;
      event.preventDefault();
      const rows = event.deltaY * [1 / ROW_HEIGHT, 1, visible][event.deltaMode];
      setWanted((row) => pinned(clamped(clamped(row) + rows)));
    },
  };
}
