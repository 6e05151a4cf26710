"""What an experiment returns: plain dicts and lists, which also know how to show themselves."""

import json
from typing import Any

Report = tuple[str, str, str]


class _Shown:
    _text = ""
    _html = ""

    def __str__(self) -> str:
        return self._text or repr(self)

    def _repr_html_(self) -> str | None:
        return self._html or None


class Result(_Shown, dict[str, Any]):
    """The fields of the command's JSON, as items and as attributes. Printing it gives its text."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"this result has no {name!r}; it has {', '.join(self)}")
        return self[name]


class Rows(_Shown, list[Result]):
    """A list of results, which pandas.DataFrame takes as it is."""


def result_of(report: Report, key: str | None = None) -> Any:
    """The whole report, or the list of rows in one of its fields."""
    data = json.loads(report[0], object_hook=Result)
    shown = data if key is None else Rows(data[key])
    shown._text, shown._html = report[1:]
    return shown
