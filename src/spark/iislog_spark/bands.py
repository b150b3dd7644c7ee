"""Counts whole durations in bands, which leaves a quarter as many facts to shuffle and sort."""

from __future__ import annotations

# In ms.
BAND = 16


class Bands:
    """A band has a count for each of its durations. No count exceeds the number of lines, so several share a long."""

    def __init__(self, line_count: int) -> None:
        self.bits = line_count.bit_length()
        self.per_counter = 63 // self.bits

    def columns(self, duration: str) -> dict[str, str]:
        """The band's start, the counter that the duration adds to, and what it adds. A fraction adds to none."""
        whole = f"bigint({duration})"
        step = f"int({whole} & {BAND - 1})"
        return {
            "ms": f"{whole} & -{BAND}",
            "counter": f"IF({whole} = {duration}, {step} DIV {self.per_counter}, NULL)",
            "one": f"shiftleft(1L, {step} % {self.per_counter} * {self.bits})",
        }

    def counters(self) -> str:
        numbers = range(1 + (BAND - 1) // self.per_counter)
        return f"array({', '.join(f'sum(IF(counter = {n}, one, 0L))' for n in numbers)})"

    def counts(self, counters: list[int]) -> list[int]:
        places = (divmod(step, self.per_counter) for step in range(BAND))
        return [(counters[counter] >> place * self.bits) % 2**self.bits for counter, place in places]
