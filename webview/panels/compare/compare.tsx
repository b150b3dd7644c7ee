import type { JSX } from 'preact';
import { termsOf, useDashboard, useNarrow, type DashboardContext } from '../../dashboard-context';
import { FieldDropdown, useField } from '../../controls/field-dropdown';
import { Section } from '../../controls/section';
import { Table, type Column } from '../../controls/table';
import { Button, TextField } from '../../controls/toolkit';
import { Link, LogText, Tag } from '../../controls/values';
import {
  exactTerm,
  fieldTitle,
  formatCount,
  formatDuration,
  formatShare,
  isoTime,
  periodTerm,
  plural,
  valueNoun,
  type RouteChange,
  type Side,
} from '../../protocol';
import { useAnswer } from '../../use-answer';

interface Sides {
  before: string;
  after: string;
}

/** The selected period against the one just before it; else two files; else the two halves of the log. */
function suggestSides({ log, view }: DashboardContext): Sides {
  const seconds = (iso: string | null): number => Date.parse(iso ?? '') / 1000 || 0;
  const period = termsOf(view.filter)
    .map((term) => /^time:(\d{4}-\S+Z)\.\.(\S+Z)$/.exec(term))
    .find(Boolean);
  if (period)
    return {
      before: periodTerm(isoTime(2 * seconds(period[1]) - seconds(period[2])), isoTime(seconds(period[1]))),
      after: period[0],
    };
  if (log.files.length === 2)
    return { before: exactTerm('file', log.files[0]), after: exactTerm('file', log.files[1]) };
  const middle = `${isoTime((seconds(log.whole.from) + seconds(log.whole.to)) / 2).slice(0, 16)}Z`;
  return { before: `time<${middle}`, after: `time>=${middle}` };
}

function Changes({ before, after, by }: Sides & { by: string }): JSX.Element {
  const { query } = useDashboard();
  const narrow = useNarrow();
  const side = (filter: string): typeof query => ({ ...query, filter });
  const { value, error } = useAnswer('compare', side(before), side(after), by, query);
  if (!value) return <p class={error ? 'bad' : 'muted'}>{error ?? 'Working…'}</p>;
  const change = (
    title: string,
    figure: (side: Side) => string,
    kind: Column<RouteChange>['kind'] = 'number',
  ): Column<RouteChange> => ({
    title,
    kind,
    cell: (route) => `${figure(route.before)} → ${figure(route.after)}`,
  });
  const name = ({ route, verdicts }: RouteChange): JSX.Element => (
    <>
      <Link onClick={() => narrow(exactTerm(value.by, route))}>
        <LogText text={route} />
      </Link>
      <div>
        {verdicts.map((verdict) => (
          <Tag key={verdict}>{verdict}</Tag>
        ))}
      </div>
    </>
  );
  return (
    <>
      <p class="muted">
        {plural(value.beforeEntries, 'entry', 'entries')} before, {formatCount(value.afterEntries)} after.{' '}
        {plural(value.compared, valueNoun(value.by))} compared; {formatCount(value.tooFew)} had fewer than{' '}
        {value.minCount} entries on a side. {value.remarks.join(' ')}
      </p>
      {value.changes.length > 0 && (
        <Table
          label="What changed"
          items={value.changes}
          columns={[
            { title: fieldTitle(value.by), kind: 'wide', cell: name },
            change('Count', ({ count }) => formatCount(count), 'number extra'),
            change('Median', ({ p50Ms }) => formatDuration(p50Ms)),
            change('p95', ({ p95Ms }) => formatDuration(p95Ms), 'number extra'),
            change('Errors', ({ errors, count }) => formatShare(errors / count)),
          ]}
        />
      )}
    </>
  );
}

export function Compare(): JSX.Element {
  const dashboard = useDashboard();
  const { view, change } = dashboard;
  const sides = view.comparing ?? suggestSides(dashboard);
  const by = useField(view.compareBy, 'route');
  const tools = (
    <>
      {view.comparing && <Button icon="discard" label="Reset the sides" onClick={() => change({ comparing: null })} />}
      <FieldDropdown label="What to compare" value={by} onChange={(compareBy) => change({ compareBy })} />
    </>
  );
  return (
    <Section id="compare" title="What got slower or fails more" tools={tools}>
      <div class="sides">
        <TextField
          label="Before"
          value={sides.before}
          onChange={(before) => change({ comparing: { ...sides, before } })}
        />
        <TextField label="After" value={sides.after} onChange={(after) => change({ comparing: { ...sides, after } })} />
      </div>
      <Changes {...sides} by={by} />
    </Section>
  );
}
