import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { termsOf, useDashboard, withTerms } from '../../dashboard-context';
import type { Clock } from '../../clock';
import { Button, Icon } from '../../controls/toolkit';
import { Link, LogText } from '../../controls/values';
import { formatDuration, printable } from '../../protocol';
import { useAnswer } from '../../use-answer';
import { FilterInput } from './filter-input';

/** Whether human units show it exactly. */
const isRound = (ms: number): boolean =>
  ms < 1000 || ms % (ms < 60_000 ? 100 : ms < 3_600_000 ? 6000 : 3_600_000) === 0;

function chipText(term: string, clock: Clock): string {
  const period = /^time:([\d-]+T[\d:]+Z)\.\.([\d-]+T[\d:]+Z)$/.exec(term);
  const durations = /^ms:(\d+)\.\.(\d+)$/.exec(term)?.slice(1).map(Number);
  if (durations?.every(isRound)) return durations.map(formatDuration).join(' to ');
  return period ? clock.exactPeriod(period[1], period[2]) : term;
}

export function FilterBar(): JSX.Element {
  const { view, change, travel, clock, query } = useDashboard();
  const { value: notes = [] } = useAnswer('check', query);
  const [text, setText] = useState('');
  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const step = ({ ArrowLeft: -1, ArrowRight: 1 } as const)[event.key];
      if (!step || !event.altKey || (event.target instanceof HTMLInputElement && event.target.value !== '')) return;
      // The editor would otherwise go back to another tab.
      event.stopPropagation();
      event.preventDefault();
      travel(step);
    };
    document.addEventListener('keydown', onKeyDown, true);
    return () => document.removeEventListener('keydown', onKeyDown, true);
  }, []);
  const terms = termsOf(view.filter);
  const remove = (removed: string[]): void => {
    change({ filter: terms.filter((term) => !removed.includes(term)).join(' ') });
    document.getElementById('filter')?.focus({ preventScroll: true });
  };
  // The term stays in force until what was made of it is applied.
  const [edited, setEdited] = useState<string>();
  const edit = (term: string): void => {
    setText(term);
    setEdited(term);
    document.getElementById('filter')?.focus({ preventScroll: true });
  };
  useEffect(() => void (text === '' && setEdited(undefined)), [text]);
  const apply = (added: string): void =>
    change({ filter: withTerms(terms.filter((term) => term !== edited).join(' '), added) });
  return (
    <div class="filter-bar" role="search">
      <div class="inline">
        <Button
          icon="arrow-left"
          label="Back (Alt+Left)"
          disabled={view.past.length === 0}
          onClick={() => travel(-1)}
        />
        <Button
          icon="arrow-right"
          label="Forward (Alt+Right)"
          disabled={view.future.length === 0}
          onClick={() => travel(1)}
        />
        <FilterInput text={text} setText={setText} onApply={apply} />
      </div>
      {terms.length > 0 && (
        <ul class="chips" aria-label="Active filters">
          {terms.map((term) => (
            <li key={term} class="chip">
              <button title="Edit" onClick={() => edit(term)}>
                <LogText text={chipText(term, clock)} />
              </button>
              <button title="Remove" aria-label={`Remove ${printable(term)}`} onClick={() => remove([term])}>
                <Icon name="close" />
              </button>
            </li>
          ))}
          <li>
            <Link onClick={() => remove(terms)}>Clear</Link>
          </li>
        </ul>
      )}
      {notes.map((note) => (
        <p key={note} class="muted">
          {printable(note)}
        </p>
      ))}
    </div>
  );
}
