"""Failures that are expected."""

from __future__ import annotations


class Refusal(Exception):
    """An expected failure, whose message is written for the user."""


class Unreadable(Exception):
    """Its message names a kind of input that only the local engine reads."""

    def of(self, file: str) -> Refusal:
        return Refusal(f"{file}: the Spark job does not read {self}. Try the local engine.")
