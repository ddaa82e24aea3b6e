"""A kernel's output streams, which also carry what other programs print."""

import os
import tempfile
from codecs import getincrementaldecoder
from typing import Any

from ipykernel.iostream import OutStream


class Stream(OutStream):
    """ipykernel's own passes such output on in a thread, so a hidden cell's last lines may land under the next cell."""

    def __init__(self, session: Any, thread: Any, name: str, **settings: Any) -> None:
        super().__init__(session, thread, name, **settings | {"watchfd": False})
        handle, file = tempfile.mkstemp()
        os.dup2(handle, self.fileno())
        self._caught = open(file, "rb", buffering=0)  # noqa: SIM115
        self._decoder, self._written = getincrementaldecoder("utf-8")("replace"), False

    def fileno(self) -> int:
        return 1 if self.name == "stdout" else 2

    def write(self, string: str) -> Any:
        self._pass_on()
        length, self._written = super().write(string), True
        return length

    def flush(self) -> None:
        """The kernel calls this before every output and after every cell. Each real flush waits for its thread."""
        if self._pass_on() or self._written:
            self._written = False
            super().flush()

    def _pass_on(self) -> Any:
        text = self._is_master_process() and self._decoder.decode(self._caught.read())
        return text and super().write(text)
