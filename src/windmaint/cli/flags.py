"""Give a subcommand the flags that its model of options declares."""

import inspect
from collections.abc import Callable
from datetime import datetime
from functools import wraps
from typing import Annotated, Any

from pydantic.fields import FieldInfo
from typer import Argument, Option

from windmaint.cli.common import one_message
from windmaint.farm.options import CommandOptions
from windmaint.notes import flag
from windmaint.validation import InputError, Shell

Command = Callable[..., None]


def with_flags(model: type[CommandOptions]) -> Callable[[Command], Command]:
    """The command gets the keywords that were given as its first argument, and then its own."""
    shells = {name: _shell(model.model_fields[name]) for name in model.names()}
    shells = {name: shell for name, shell in shells.items() if shell.type is not None}

    def decorate(run: Command) -> Command:
        @wraps(run)
        def command(**values: Any) -> None:
            with one_message():
                given = {name: values.pop(name) for name in shells}
                keywords = {
                    name: _converted(name, value, shells[name])
                    for name, value in given.items()
                    if value is not None and value != []
                }
                run(keywords, **values)

        own = list(inspect.signature(run).parameters.values())[1:]
        parameters = [_parameter(model, name, shell) for name, shell in shells.items()]
        parameters += [extra.replace(kind=extra.KEYWORD_ONLY) for extra in own]
        vars(command).update(__signature__=inspect.Signature(parameters))
        command.__annotations__ = {each.name: each.annotation for each in parameters}
        return command

    return decorate


def _shell(field: FieldInfo) -> Shell:
    marks = [mark for mark in field.metadata if isinstance(mark, Shell)]
    return marks[-1] if marks else Shell(field.annotation)


def _parameter(model: type[CommandOptions], name: str, shell: Shell) -> inspect.Parameter:
    """A flag that is left out is None, so that the model's default applies."""
    field = model.model_fields[name]
    typed: Any = list[str] if shell.type is dict else str if shell.type is tuple else shell.type
    if name == model.POSITIONAL[0]:
        marker = Argument(help=field.description)
    else:
        shown = field.default if type(field.default) in (int, float) and field.default else None
        marker = Option(
            flag(name),
            help=f"{field.description}  [default: {shown:g}]" if shown else field.description,
            metavar=shell.metavar,
            formats=["%Y-%m-%d"] if shell.type is datetime else None,
        )
    default = inspect.Parameter.empty if field.is_required() else None
    kind = inspect.Parameter.KEYWORD_ONLY
    return inspect.Parameter(name, kind, default=default, annotation=Annotated[typed, marker])


def _converted(name: str, value: Any, shell: Shell) -> Any:
    if shell.type is tuple:
        return value.replace(",", " ").split()
    if shell.type is not dict:
        return value
    pairs: dict[str, str] = {}
    for text in value:
        # A header may hold =, and so may a word of the user's. Our own names never do.
        pieces = text.partition("=") if name == "columns" else text.rpartition("=")
        key, sign, meaning = (piece.strip() for piece in pieces)
        if not sign or not meaning:
            raise InputError(f"{flag(name)} {text}: write {shell.metavar}, with = between them")
        if name != "columns" and pairs.get(key, meaning) != meaning:
            raise InputError(f"{flag(name)} gives {key} two meanings")
        pairs[key] = meaning
    return pairs
