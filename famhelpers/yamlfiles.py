"""Versioned YAML files (editions, survey descriptions, mappings, models), read as data and checked."""

import difflib
import re
from copy import deepcopy
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError

from famhelpers.errors import InputError

MAX_YAML_BYTES = 5_000_000
# A single backslash after a drive, dots or a server's name, or in the name of a file that famhelpers reads.
_WINDOWS_PATH = re.compile(
    r'"(?:[a-z]:|\.\.?|\\\\[\w.-]+)\\(?![\\"]|/)'
    r'|"[^"\\\n]*\\(?![\\"/]|x[0-9a-f]{2}|u[0-9a-f]{4}|U[0-9a-f]{8})[^"\n]*'
    r'\.(?:csv|tsv|txt|dat|dct|dta|z?sav|por|xlsx|sas7bdat|xpt|rds|rda|rdata|parquet|zip|gz|ya?ml)"',
    re.IGNORECASE,
)


class Schema(BaseModel):
    """Base of every file's schema: an unknown key is an error, since it is most likely a misspelt one."""

    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True)


SchemaT = TypeVar("SchemaT", bound=Schema)


class _Loader(yaml.SafeLoader):
    """Safe YAML without its surprises: NO is Norway, 007 and 1987-03-15 are text, and no key comes twice."""

    def compose_node(self, parent: Any, index: Any) -> Any:
        if self.check_event(yaml.AliasEvent):  # a few nested aliases expand to billions of nodes
            problem = "aliases (*name) are not read; write the value out, or quote it if it is text"
            raise yaml.MarkedYAMLError(problem=problem, problem_mark=self.peek_event().start_mark)
        return super().compose_node(parent, index)

    def scan_flow_scalar(self, style: str) -> Any:
        # In "C:\new\table.dta" the escapes are valid, and would become a line break and a tab without a word.
        start = self.get_mark()
        if style == '"' and _WINDOWS_PATH.match(self.prefix(300)):
            problem = (
                "between double quotes, a backslash does not stand for itself; "
                "put the path between single quotes, or write it with forward slashes"
            )
            raise yaml.MarkedYAMLError(problem=problem, problem_mark=start)
        return super().scan_flow_scalar(style)

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    problem = f"the key '{key.value}' is given twice; keep one"
                    raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
                seen.add(key.value)
        return super().construct_mapping(node, deep)


_Loader.yaml_implicit_resolvers = {}
for _tag, _pattern in {
    "null": r"~|null|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?(0|[1-9][0-9]*)",
    "float": r"[-+]?([0-9]+\.[0-9]*|\.[0-9]+|[0-9]+(?=[eE]))([eE][-+]?[0-9]+)?|[-+]?\.inf|\.nan",
}.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(f"^(?:{_pattern})$"), None)


@lru_cache(16)
def _parsed(text: bytes) -> Any:
    """Parsing a model takes longer than simulating a small survey from it."""
    return yaml.load(text, _Loader)


def read_yaml(path: Path) -> dict[str, Any]:
    """The mapping in a YAML file. Nothing in the file is ever run."""
    try:
        if path.stat().st_size > MAX_YAML_BYTES:
            raise InputError(f"{path} is over {MAX_YAML_BYTES:,} bytes, too large to be a settings file.")
        content = deepcopy(_parsed(path.read_bytes()))
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the path.") from error
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        remedy = " Put text with backslashes between single quotes." if "escape" in str(error.problem) else ""
        raise InputError(f"{path}{line} is not plain YAML: {error.problem}.{remedy}") from error
    except (yaml.YAMLError, RecursionError) as error:
        raise InputError(f"{path} is not plain YAML text. Save it as UTF-8.") from error
    if not isinstance(content, dict):
        raise InputError(f"{path} must hold lines of the form 'key: value'.")
    return content


def load(path: Path, schema: type[SchemaT], newest_format: int = 1) -> SchemaT:
    """A YAML file checked against its schema, which declares `format_version`."""
    content = read_yaml(path)
    version = content.get("format_version", 1)
    if isinstance(version, int) and version > newest_format:
        raise InputError(
            f"{path} has format_version {version}, and this famhelpers reads up to {newest_format}. Upgrade famhelpers."
        )
    return validate(content, schema, str(path))


def validate(content: object, schema: type[SchemaT], place: str) -> SchemaT:
    """Check `content`, naming `place`, each key at fault and the nearest right spelling."""
    try:
        return schema.model_validate(content)
    except ValidationError as error:
        described = schema.model_json_schema()
        blocks = [described, *described.get("$defs", {}).values()]
        keys = sorted({key for block in blocks for key in block.get("properties", {})})
        problems = dict.fromkeys(_explained(problem, keys) for problem in error.errors())
        raise InputError(f"{place}: {' '.join(list(problems)[:5])}") from error


def _explained(problem: Any, keys: list[str]) -> str:
    where = ".".join(str(part) for part in problem["loc"])
    if problem["type"] == "extra_forbidden":
        near = difflib.get_close_matches(str(problem["loc"][-1]).lower(), keys, n=1)
        return f"The key '{where}' is not known" + (f"; did you mean '{near[0]}'?" if near else "; remove it.")
    if problem["type"] == "missing":
        return f"The key '{where}' is missing; add it."
    message = problem["msg"].removeprefix("Value error, ").rstrip(".")
    return f"At '{where}': {message}." if where else f"{message}."
