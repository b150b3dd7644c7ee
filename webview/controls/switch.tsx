import type { JSX } from 'preact';

interface SwitchProps<Value> {
  label: string;
  value: Value;
  options: [Value, string][];
  onChange: (value: Value) => void;
}

/** A choice among a few, all in view. */
export function Switch<Value extends string>({ label, value, options, onChange }: SwitchProps<Value>): JSX.Element {
  return (
    <span class="switch" role="group" aria-label={label}>
      {options.map(([option, text]) => (
        <button key={option} aria-pressed={option === value} onClick={() => onChange(option)}>
          {text}
        </button>
      ))}
    </span>
  );
}
