import type { RefObject } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

/** What `measure` makes of an element, again whenever its size changes. */
export function useSize<Value>(
  element: RefObject<Element>,
  measure: (element: Element) => Value,
  initial: Value | (() => Value),
): Value {
  const [value, setValue] = useState(initial);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ target }]) => setValue(measure(target)));
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return value;
}

/** styles/layout.css says how wide that is. */
const isWide = (body: Element): boolean => getComputedStyle(body).getPropertyValue('--is-wide') === '1';

export const useIsWide = (): boolean => useSize({ current: document.body }, isWide, () => isWide(document.body));
