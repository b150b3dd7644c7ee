import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useDashboard } from '../../dashboard-context';
import { Section } from '../../controls/section';
import { Button, Icon } from '../../controls/toolkit';
import { Link } from '../../controls/values';
import { host } from '../../host';
import { followUp, isIncident, printable, type Finding } from '../../protocol';
import { useAnswer, type Answer } from '../../use-answer';

const SHOWN_AT_FIRST = 2;
const ICONS: Record<Finding['kind'], string> = {
  errors: 'error',
  latency: 'watch',
  surge: 'arrow-up',
  drop: 'arrow-down',
  standing: 'pinned',
};

function FindingItem({ finding }: { finding: Finding }): JSX.Element {
  const { view, change, clock, status } = useDashboard();
  const { kind, from, to, description, filter, example } = finding;
  const applied = view.filter === filter;
  const apply = (): void =>
    status.canFetch ? void host.fetchLines({ filter }) : change({ filter: applied ? '' : filter, subject: null });
  const effect = status.canFetch ? 'fetch its lines' : applied ? 'show everything again' : 'show only this';
  return (
    <li>
      <button
        class="finding"
        aria-pressed={status.canFetch ? undefined : applied}
        title={`${printable(description)}\n${printable(followUp(finding))}\n\nClick to ${effect}.`}
        onClick={apply}
      >
        <Icon name={ICONS[kind]} />
        <span>
          <span class="summary">
            <strong title={clock.period(from, to)}>{isIncident(finding) ? clock.period(from, to) : 'Standing'}</strong>
            {` ${printable(description)}`}
          </span>
          <span class="follow-up">{printable(followUp(finding))}</span>
        </span>
      </button>
      {example && <Button icon="go-to-file" label="Open an example line" onClick={() => void host.reveal(example)} />}
    </li>
  );
}

function Verdict(): JSX.Element {
  return <p class="muted">{useAnswer('verdict', {}).value?.text}</p>;
}

export function Findings({ answer }: { answer: Answer<Finding[]> }): JSX.Element {
  const [all, setAll] = useState(false);
  const findings = answer.value ?? [];
  const isCut = findings.length > 1 && !all;
  const tools = findings.length > 1 && (
    <Link expanded={all} onClick={() => setAll(!all)}>
      {all ? 'Show less' : findings.length > SHOWN_AT_FIRST ? `Show all ${findings.length}` : 'Show in full'}
    </Link>
  );
  return (
    <Section id="findings" title="Findings" answer={answer} tools={tools}>
      {answer.value?.some(isIncident) === false && <Verdict />}
      <ul class={isCut ? 'findings cut' : 'findings'}>
        {findings.slice(0, all ? undefined : SHOWN_AT_FIRST).map((finding) => (
          <FindingItem key={finding.summary} finding={finding} />
        ))}
      </ul>
    </Section>
  );
}
