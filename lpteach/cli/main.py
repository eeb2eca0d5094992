"""The `lpteach` command: finds the subcommand, and turns every failure into a message and an exit code."""

from __future__ import annotations

import gc
import os
import shlex
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any, NoReturn

import click

from lpteach.model.diagnostics import Diagnostic, InputError, OptionError, suggestion

COMMANDS = (
    "solve",
    "step",
    "check",
    "dual",
    "convert",
    "sensitivity",
    "whatif",
    "parametric",
    "vertices",
    "plot",
    "generate",
    "examples",
)
UNUSABLE, INTERNAL_FAULT, INTERRUPTED = 2, 70, 130


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        """Imported only when asked for: start-up is most of a textbook problem's run."""
        if cmd_name in COMMANDS:
            command: click.Command = getattr(import_module(f"lpteach.cli.{cmd_name}"), cmd_name)
            return command
        if ctx.resilient_parsing or cmd_name.startswith("-"):
            return None
        cure = f"To solve it: lpteach solve {cmd_name}" if "." in cmd_name else suggestion(cmd_name, COMMANDS)
        raise OptionError("", cmd_name, f"there is no command {cmd_name}", cure)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            result = super().invoke(ctx)
            sys.stdout.flush()
        except BrokenPipeError:
            # The reader has all it wants. Python must not try the pipe again on its way out.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        return result


@click.group(
    cls=_Commands,
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="lpteach", prog_name="lpteach")
@click.pass_context
def lpteach(ctx: click.Context) -> None:
    """Linear programming in exact arithmetic, with every step shown and every verdict proved.

    \b
    Examples:
      lpteach examples
      lpteach examples three-plants | lpteach solve -
      lpteach step problem.lp
      lpteach check problem.lp work.txt

    \b
    Shell completion (for zsh or fish, put its name in place of bash):
      eval "$(_LPTEACH_COMPLETE=bash_source lpteach)"
    """
    if ctx.invoked_subcommand is None:
        click.echo(ctx.get_help())


def _on_command_line(arguments: Sequence[str], option: str, part: str, message: str, cure: str) -> Diagnostic:
    line = shlex.join(["lpteach", *arguments])
    start = max(0, line.find(option)) if option else len("lpteach")
    found = line.find(part, start + len(option) * (option in line)) if part else -1
    at, width = (
        (found, len(part)) if found >= 0 else (start, len(option)) if option and option in line else (len(line), 1)
    )
    return Diagnostic(message, cure, "<command line>", 1, at + 1, line, width)


def _usage(error: click.UsageError, arguments: Sequence[str]) -> Diagnostic:
    cure = f"See {error.ctx.command_path if error.ctx else 'lpteach'} --help."
    if isinstance(error, click.NoSuchOption):
        guess = f"Did you mean {error.possibilities[0]}? " if error.possibilities else ""
        return _on_command_line(
            arguments, error.option_name, "", f"there is no option {error.option_name}", guess + cure
        )
    option = (
        error.param.opts[0]
        if isinstance(error, click.BadParameter) and error.param
        else getattr(error, "option_name", "")
    )
    message = error.format_message().rstrip(".")
    return _on_command_line(arguments, option, "", message[:1].lower() + message[1:], cure)


def _report(faults: Sequence[Diagnostic]) -> int:
    from lpteach.report.faults import fault_lines

    for k, fault in enumerate(faults):
        first, *rest = fault_lines(fault)
        click.echo(
            "\n" * bool(k) + "\n".join([first if os.environ.get("NO_COLOR") else click.style(first, bold=True), *rest]),
            err=True,
        )
    return UNUSABLE


def run(arguments: Sequence[str]) -> int:
    try:
        return int(lpteach.main(list(arguments), "lpteach", standalone_mode=False) or 0)
    except OptionError as error:
        return _report([_on_command_line(arguments, error.option, error.part, *error.diagnostics[0][:2])])
    except InputError as error:
        return _report(error.diagnostics)
    except click.UsageError as error:
        return _report([_usage(error, arguments)])
    except (click.Abort, KeyboardInterrupt):
        click.echo("Stopped.", err=True)
        return INTERRUPTED
    except OSError as error:
        return _report(
            [
                Diagnostic(
                    f"input or output failed: {error.strerror or error}",
                    "Check the path, its permissions and the free space.",
                    str(error.filename or "lpteach"),
                )
            ]
        )
    except Exception as error:
        if os.environ.get("LPTEACH_DEBUG"):
            raise
        click.echo(f"lpteach: internal fault ({type(error).__name__}: {ascii(str(error))[1:-1]}).", err=True)
        click.echo(
            "This is lpteach's mistake, not yours. Please report it, with the input; LPTEACH_DEBUG=1 shows where it"
            " arose.",
            err=True,
        )
        return INTERNAL_FAULT


def main() -> NoReturn:
    # Little here is cyclic, and sweeping the modules as they load, and again at exit, is a tenth of a short run.
    gc.set_threshold(100_000)
    code = run(sys.argv[1:])
    gc.freeze()
    sys.exit(code)
