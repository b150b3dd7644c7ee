"""Failures that are expected."""

from __future__ import annotations


class Refusal(Exception):
    """An expected failure, whose message is written for the user."""


def refuse(name: str, kind: str) -> Refusal:
    return Refusal(f"{name}: the Spark job does not read {kind}. The local engine does.")
