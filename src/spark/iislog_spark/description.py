"""The engine's dialects and catalogue of fields. src/spark/description.ts says what is in it."""

from __future__ import annotations

import json
from typing import Any, Dict

Json = Dict[str, Any]

# The build puts it here.
DESCRIPTION: Json = json.loads("{}")
