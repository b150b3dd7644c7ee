import type { ComponentChildren, JSX } from 'preact';
import { useDashboard } from '../dashboard-context';
import { host } from '../host';
import type { RankingOptions, TableName } from '../protocol';
import type { Answer } from '../use-answer';
import { Button } from './toolkit';

interface SectionProps {
  id: string;
  title: string;
  answer?: Answer<unknown>;
  /** Stands beside the title. */
  aside?: ComponentChildren;
  tools?: ComponentChildren;
  /** Stays in view below the content, which scrolls. */
  foot?: ComponentChildren;
  children: ComponentChildren;
}

export function Section({ id, title, answer, aside, tools, foot, children }: SectionProps): JSX.Element {
  return (
    <section id={id} aria-labelledby={`${id}-title`} aria-busy={answer?.busy}>
      <div class="section-head">
        <h2 id={`${id}-title`}>{title}</h2>
        {aside && <div class="aside">{aside}</div>}
        <div class="tools">{tools}</div>
      </div>
      <div class="content">
        {answer?.error ? (
          <p role="alert" class="bad">
            {answer.error}
          </p>
        ) : answer && answer.value === undefined ? (
          <p class="muted">Working…</p>
        ) : (
          children
        )}
      </div>
      {foot}
    </section>
  );
}

export function CsvButton({
  table,
  ranking,
}: {
  table: TableName;
  ranking?: Partial<RankingOptions>;
}): JSX.Element | null {
  const dashboard = useDashboard();
  if (dashboard.status.stored) return null;
  const save = (): void =>
    void host.save(dashboard.query, { kind: 'table', table, ranking: { ...dashboard.ranking, ...ranking } });
  return <Button icon="export" label="Export as CSV" onClick={save} />;
}
