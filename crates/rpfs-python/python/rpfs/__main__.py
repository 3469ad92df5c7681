"""The `rpfs` command."""

import os
import sys
import sysconfig

from . import _native


def main() -> None:
    # Slurm's jobs must start this command again, and not the bare interpreter.
    is_module = sys.argv[0].endswith("__main__.py")
    program = os.path.join(sysconfig.get_path("scripts"), "rpfs") if is_module else sys.argv[0]
    _native.run_command(sys.argv, os.path.abspath(program))


if __name__ == "__main__":
    main()
