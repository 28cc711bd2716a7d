"""One table of a case file, which knows where it stands and so can name it in errors."""

import reprlib
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar, get_args, get_origin

from pilefem._core.errors import InputError, suggestion
from pilefem._core.spec import Spec
from pilefem.io.case.origins import warn_by_key

AnySpec = TypeVar("AnySpec", bound=Spec)
Option = TypeVar("Option")
_OTHER_NAMES = {
    **dict.fromkeys(("newmark", "time_history", "transient", "seismic", "dynamic"), "earthquake"),
    **dict.fromkeys(("monte_carlo", "montecarlo", "reliability", "random"), "stochastic"),
    **dict.fromkeys(("eigen", "eigenvalue", "modes"), "modal"),
    **dict.fromkeys(("linear", "elastic"), "static"),
    "free_field": "site-response",
}


def folded(word: str) -> str:
    """A key or keyword without the differences that people do not mean."""
    return "_".join(unicodedata.normalize("NFKC", word).lower().replace("-", " ").split())


class Section:
    """`values` by folded key, the table's `key` path, and the `folder` of the case file."""

    def __init__(self, values: Mapping[str, Any], key: str, folder: Path) -> None:
        self.key, self.folder = key, folder
        self.values: dict[str, Any] = {}
        for name, value in values.items():
            if folded(name) in self.values:
                raise self.error("is given twice, spelt in two ways; keep one spelling", name)
            self.values[folded(name)] = value

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def error(self, problem: str, key: str = "") -> InputError:
        """An error about this table, or about one of its keys."""
        return InputError(problem, self._path_of(key))

    @contextmanager
    def located(self) -> Iterator[None]:
        """Put this table's key path on the input errors raised inside."""
        try:
            yield
        except InputError as error:
            raise error.within(self.key) from None

    def without(self, *keys: str) -> "Section":
        rest = {key: value for key, value in self.values.items() if key not in keys}
        return Section(rest, self.key, self.folder)

    def including(self, **values: Any) -> "Section":
        return Section({**self.values, **values}, self.key, self.folder)

    def allow(self, *keys: str) -> None:
        """Refuse any other key."""
        for key in self.values:
            if key not in keys:
                mend = suggestion(key, keys) if keys else "remove it"
                raise self.error(f"unknown key; {mend}", key)

    def child(self, key: str) -> "Section | None":
        """The single table under a key, if there is one."""
        found = self.children(key)
        if len(found) > 1:
            raise self.error(f"is given {len(found)} times; give one table", key)
        return Section(found[0].values, self._path_of(key), self.folder) if found else None

    def children(self, key: str) -> list["Section"]:
        """The tables under a key: none, one, or an array of them."""
        value = self.values.get(key, [])
        if isinstance(value, dict):
            return [Section(value, self._path_of(key), self.folder)]
        if not isinstance(value, list) or not all(isinstance(item, dict) for item in value):
            raise self.error(f"got {reprlib.repr(value)}; give a table of keys and values", key)
        return [
            Section(item, f"{self._path_of(key)}[{index}]", self.folder)
            for index, item in enumerate(value)
        ]

    def path(self, key: str) -> Path:
        """The file that a key names, relative to the case file."""
        if key not in self:
            raise self.error("is missing; add it", key)
        return self._file(self.values[key], key)

    def choose(self, key: str, options: Mapping[str, Option], default: str | None = None) -> Option:
        """The option that a key names."""
        word = self.values.get(key, default)
        if word is None:
            raise self.error(f"is missing; add one of: {', '.join(options)}", key)
        for name, option in options.items():
            if isinstance(word, str) and folded(name) == folded(word):
                return option
        meant = _OTHER_NAMES.get(folded(str(word)), "")
        mend = suggestion(meant if meant in options else str(word), options)
        raise self.error(f"got {reprlib.repr(word)}; {mend}", key)

    def build(self, kind: type[AnySpec], /, **given: Any) -> AnySpec:
        """The Python object with this table's keys. `given` adds or replaces values."""
        self.allow(*kind.model_fields, *given)
        values = self.without(*given)._conformed([kind])
        with self.located():
            built = kind(**values, **given)
        warn_by_key(built, self.key, skip=given)
        return built

    def _path_of(self, key: str) -> str:
        shown = key if len(key) <= 60 else f"{key[:57]}..."
        return ".".join(part for part in (self.key, shown) if part)

    def _file(self, name: object, key: str) -> Path:
        if not isinstance(name, str) or not name.strip():
            raise self.error(f"got {reprlib.repr(name)}; give a file name in quotes", key)
        if any(character < " " for character in name):
            raise self.error(f"got {reprlib.repr(name)}; write / between folders, not \\", key)
        path = self.folder / name.strip().replace("\\", "/")
        try:
            if path.is_file():
                return path
        except OSError as error:
            raise self.error(f"got {reprlib.repr(name)}: {error.strerror}", key) from None
        raise self.error(f"there is no file {path}; paths are relative to the case file", key)

    def _conformed(self, kinds: list[type[Spec]]) -> dict[str, Any]:
        fields = [field for kind in kinds for field in kind.model_fields.items()]
        self.allow(*(name for name, _ in fields))
        return {
            key: self._conform(
                value, key, [t for n, field in fields if n == key for t in _types(field.annotation)]
            )
            for key, value in self.values.items()
        }

    def _conform(self, value: Any, key: str, types: list[Any]) -> Any:
        """Fold nested keys and keywords, and resolve paths, as the field's types call for."""
        if isinstance(value, list):
            return [self._conform(item, f"{key}[{n}]", types) for n, item in enumerate(value)]
        if isinstance(value, str):
            words = [word for t in types if get_origin(t) is Literal for word in get_args(t)]
            for word in words:
                if isinstance(word, str) and folded(word) == folded(value):
                    return word
            return self._file(value, key) if Path in types else value
        if isinstance(value, dict):
            for mapping in (t for t in types if get_origin(t) in (dict, Mapping)):
                inner = _types(get_args(mapping)[1])
                return {n: self._conform(item, f"{key}.{n}", inner) for n, item in value.items()}
            if kinds := [t for t in types if isinstance(t, type) and issubclass(t, Spec)]:
                return Section(value, self._path_of(key), self.folder)._conformed(kinds)
        return value


def _types(annotation: Any) -> list[Any]:
    """The types that a field's value, or the items of its lists, may have."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _types(arguments[0])
    if origin in (None, Literal, dict, Mapping):
        return [annotation]
    return [kind for argument in arguments for kind in _types(argument)]
