import type { JSX } from 'preact';
import { useDashboard } from '../dashboard-context';
import { printable, type Description } from '../protocol';
import { useAnswer } from '../use-answer';
import { Dropdown } from './toolkit';

/** A stored choice may date from before the log changed. */
export const hasField = ({ fields }: Description, name: string): boolean =>
  fields.includes(name.startsWith('query.') ? 'query' : name);

/** The first of these that the log has. */
export function useField(...preferred: (string | null)[]): string {
  const { log } = useDashboard();
  return preferred.find((name) => name && hasField(log, name)) ?? log.fields[0];
}

export function useFieldNames(): string[] {
  const { value: parameters = [] } = useAnswer('parameters');
  return [...useDashboard().log.fields, ...parameters];
}

interface FieldDropdownProps {
  label: string;
  value: string;
  onChange: (field: string) => void;
}

export function FieldDropdown({ label, value, onChange }: FieldDropdownProps): JSX.Element {
  const names = [...new Set([...useFieldNames(), value])];
  const options = names.map((name): [string, string] => [name, `by ${printable(name)}`]);
  return <Dropdown label={label} value={value} options={options} onChange={onChange} />;
}
