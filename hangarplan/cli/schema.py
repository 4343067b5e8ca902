"""hangarplan schema"""

import click

from hangarplan.cli.output import say


@click.command("schema", epilog="\b\nExample:\n  hangarplan schema > hangarplan.schema.json")
def command() -> None:
    """Print a JSON Schema of the instance format, for editors."""
    import json

    from hangarplan.files.schema import instance_schema

    say(json.dumps(instance_schema(), indent=2))
