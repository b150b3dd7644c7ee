import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useDashboard } from '../../dashboard-context';
import { KeepOrExclude } from '../../controls/keep-or-exclude';
import { Section } from '../../controls/section';
import { IconButton, Link, LogText } from '../../controls/values';
import { exactTerm, formatShare, printable, type FieldValues } from '../../protocol';
import { useAnswer } from '../../use-answer';
import { useColumns } from '../requests/columns';

function Field({ name, about, values, isEstimate }: FieldValues): JSX.Element {
  const { change } = useDashboard();
  const { columns, toggle } = useColumns();
  return (
    <li class="field">
      <h3 title={about}>
        <Link onClick={() => change({ breakdown: name, tab: 'fields' })}>
          <LogText text={name} />
        </Link>
        <IconButton
          icon={columns.includes(name) ? 'check' : 'add'}
          label={`Show ${printable(name)} as a column of Requests`}
          pressed={columns.includes(name)}
          onClick={() => toggle(name)}
        />
      </h3>
      <ul>
        {values.map(({ value, share }) => (
          <li key={value} class="value" style={{ '--share': `${100 * share}%` }}>
            <LogText text={value} />
            <span class="number muted">
              {isEstimate && '≈'}
              {formatShare(share)}
            </span>
            <KeepOrExclude term={exactTerm(name, value)} />
          </li>
        ))}
      </ul>
    </li>
  );
}

export function FieldList(): JSX.Element {
  const answer = useAnswer('fieldList', useDashboard().query);
  const [sought, setSought] = useState('');
  const { fields = [], remarks = [] } = answer.value ?? {};
  const shown = fields.filter(({ name }) => name.toLowerCase().includes(sought.trim().toLowerCase()));
  const search = (
    <input
      aria-label="Find a field"
      placeholder="Find a field"
      spellcheck={false}
      value={sought}
      onInput={({ currentTarget }) => setSought(currentTarget.value)}
    />
  );
  const foot = remarks.map((remark) => (
    <p key={remark} class="muted hint">
      {printable(remark)}
    </p>
  ));
  return (
    <Section id="fields" title="Fields" answer={answer} tools={search} foot={foot}>
      {shown.length === 0 && <p class="muted">No field has that in its name.</p>}
      <ul class="field-list">
        {shown.map((field) => (
          <Field key={field.name} {...field} />
        ))}
      </ul>
    </Section>
  );
}
