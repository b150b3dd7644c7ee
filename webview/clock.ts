/** Shows times in UTC or in the viewer's zone, and says which. */
export class Clock {
  readonly zone: string | undefined;

  constructor(private readonly local: boolean) {
    this.zone = local ? Intl.DateTimeFormat().resolvedOptions().timeZone : undefined;
  }

  get label(): string {
    return this.local ? `local time, ${this.zone ?? ''}` : 'UTC';
  }

  /** Seconds east of UTC. */
  offsetAt(seconds: number): number {
    return this.local ? -60 * new Date(seconds * 1000).getTimezoneOffset() : 0;
  }

  /** As in 2024-03-04 14:05:30. */
  full(time: string | number): string {
    const seconds = typeof time === 'number' ? time : Date.parse(time) / 1000;
    return new Date((seconds + this.offsetAt(seconds)) * 1000).toISOString().slice(0, 19).replace('T', ' ');
  }

  minute(time: string | number): string {
    return this.full(time).slice(0, 16);
  }

  /** To the minute. */
  period(from: string | number, to: string | number): string {
    return this.between(this.minute(from), this.minute(to));
  }

  /** With seconds, where an end has them. */
  exactPeriod(from: string | number, to: string | number): string {
    const ends = [this.full(from), this.full(to)];
    return ends.every((end) => end.endsWith(':00')) ? this.period(from, to) : this.between(ends[0], ends[1]);
  }

  private between(start: string, end: string): string {
    return `${start} to ${end.slice(start.slice(0, 10) === end.slice(0, 10) ? 11 : 0)} ${this.local ? 'local' : 'UTC'}`;
  }
}
