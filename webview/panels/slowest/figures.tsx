// Columns of figures for ranked groups.
import type { Column } from '../../controls/table';
import { Duration } from '../../controls/values';
import { formatCount, type RankedGroup } from '../../protocol';

type Kind = Column<RankedGroup>['kind'];

export const durationColumn = (
  title: string,
  figure: 'avgMs' | 'p95Ms' | 'maxMs' | 'totalMs',
  kind: Kind = 'number',
): Column<RankedGroup> => ({
  title,
  kind,
  cell: ({ [figure]: ms }) => <Duration ms={ms} />,
});

export const countColumn = (title: string, figure: 'count' | 'errors', kind: Kind = 'number'): Column<RankedGroup> => ({
  title,
  kind,
  cell: (group) => formatCount(group[figure]),
});
