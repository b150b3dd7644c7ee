import type { JSX } from 'preact';
import { cutMiddle, printable, valueText, type LineLinks, type Place, type ResultPage } from '../protocol';

interface Props extends ResultPage {
  links: LineLinks | undefined;
  reveal: (place: Place) => void;
}

export function ResultTable({ columns, rows, links, reveal }: Props): JSX.Element {
  const cell = (row: number, column: number): JSX.Element | string => {
    const place = column === links?.column ? links.places[row] : null;
    if (!place) return printable(cutMiddle(valueText(rows[row][column]), 80));
    return (
      <button class="link" title="Open this line" onClick={() => reveal(place)}>
        {place.line}
      </button>
    );
  };
  return (
    <div class="scroll">
      <table>
        <thead>
          <tr>
            {columns.map(({ name, kind }, index) => (
              <th key={index} class={kind} scope="col">
                {printable(name)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, number) => (
            <tr key={number}>
              {row.map((value, index) => (
                <td
                  key={index}
                  class={value === null ? `${columns[index].kind} null` : columns[index].kind}
                  title={printable(cutMiddle(valueText(value), 2000))}
                >
                  {cell(number, index)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
