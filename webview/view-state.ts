// What the user has chosen. The editor stores it, so it survives hiding the panel and reloading the window.
import { useState } from 'preact/hooks';
import { editor } from './host';
import type { Metric, Place, RequestOrder, Subject, TimelineKind } from './protocol';

export type TabId = 'overview' | 'errors' | 'slowest' | 'requests' | 'fields' | 'differences' | 'compare' | 'log';

/** What Back and Forward bring back. A change of the filter makes one. */
interface Step {
  filter: string;
  tab: TabId;
  sort: RequestOrder;
}

const MAX_STEPS = 50;

const DEFAULTS = {
  target: [] as string[],
  ...({ filter: '', tab: 'overview', sort: 'log' } as Step),
  past: [] as Step[],
  future: [] as Step[],
  hideFalseAlarms: false,
  localTime: false,
  following: false,
  timeline: 'heat' as TimelineKind,
  rankBy: 'resource' as 'resource' | 'route',
  metric: null as Metric | null,
  /** `null` follows the setting. */
  top: null as number | null,
  minCount: 1,
  breakdown: null as string | null,
  subject: null as Subject | null,
  /** `null` is the usual ones. */
  columns: null as string[] | null,
  /** In pixels, of the columns that were resized. */
  widths: [] as [column: string, width: number][],
  request: null as Place | null,
  comparing: null as { before: string; after: string } | null,
  compareBy: 'route',
};

export type View = typeof DEFAULTS;

export interface ViewState {
  view: View;
  change: (change: Partial<View>) => void;
  /** Back (-1) or forward (1) among the filters that were in force. */
  travel: (direction: -1 | 1) => void;
}

let view: View = { ...DEFAULTS, ...(editor.getState() as Partial<View> | undefined) };

const stepOf = ({ filter, tab, sort }: View): Step => ({ filter, tab, sort });

export function useView(): ViewState {
  const [, show] = useState(view);
  const set = (change: Partial<View>): void => {
    view = { ...view, ...change };
    editor.setState(view);
    show(view);
  };
  return {
    view,
    change(change) {
      const isStep = change.filter !== undefined && change.filter !== view.filter;
      set(isStep ? { ...change, past: [...view.past, stepOf(view)].slice(-MAX_STEPS), future: [] } : change);
    },
    travel(direction) {
      const [from, to] = direction < 0 ? (['past', 'future'] as const) : (['future', 'past'] as const);
      const step = view[from].at(-1);
      if (step) set({ ...step, [from]: view[from].slice(0, -1), [to]: [...view[to], stepOf(view)] });
    },
  };
}
