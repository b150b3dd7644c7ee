"""The 401s that are only steps of Windows authentication."""

from __future__ import annotations

from pyspark.sql import DataFrame

from .parsed import ENTRY
from .sql import adding

IS_NTLM = "win32 = '2148074254'"
IS_WINDOWS_USER = "contains(user, chr(92))"


def with_handshakes(lines: DataFrame, has_users: bool, shows_ntlm: bool) -> DataFrame:
    """As src/analysis/columns/handshakes.ts: a request that is let in answers the latest waiting step of each kind."""
    silent, denied = "coalesce(win32, '0') = '0'", "win32 = '5'"
    step = f"""CASE WHEN kind <> {ENTRY} THEN NULL
        WHEN coalesce(status, 0) <> 401 THEN IF({has_users} AND user IS NULL, NULL, 'in')
        WHEN user IS NOT NULL THEN NULL
        WHEN substatus = 2 AND ({silent} OR {denied} OR {IS_NTLM}) OR substatus IS NULL AND {denied} THEN 'challenge'
        WHEN substatus = 1 AND ({silent} OR {IS_NTLM}) OR substatus IS NULL AND {IS_NTLM} THEN 'ntlm'
        WHEN substatus = 0 AND ({silent} OR {denied}) THEN 'application' END"""

    def over(*more: str) -> str:
        return f"OVER (PARTITION BY {', '.join(('client', 'resource', *more))} ORDER BY position)"

    rows = adding(lines, step=step)
    kinds = ("challenge", "ntlm")
    # Steps and answers pair up as brackets do: each with the next at its own depth.
    rows = adding(
        rows,
        **{
            f"{kind}_depth": f"IF(step IN ('{kind}', 'in'), "
            f"sum(CASE step WHEN '{kind}' THEN 1 WHEN 'in' THEN -1 END) {over()} + IF(step = 'in', 1, 0), NULL)"
            for kind in kinds
        },
    )
    answer = " ".join(
        f"WHEN '{kind}' THEN lead(struct(seconds, {IS_WINDOWS_USER} AS is_windows)) {over(f'{kind}_depth')}"
        for kind in kinds
    )
    rows = adding(rows, answer=f"CASE step {answer} END")
    soon = "answer IS NOT NULL AND abs(coalesce(answer.seconds, 0) - coalesce(seconds, 0)) <= 120"
    rows = adding(rows, answered=f"coalesce({soon} AND ({shows_ntlm} OR answer.is_windows), false)")
    before_ntlm = f"lead(step = 'ntlm' AND answered) {over('step IS NULL')}"
    return adding(rows, handshake=f"answered OR coalesce(step = 'application' AND {before_ntlm}, false)")
