"""The command line's grammar."""

import argparse
import re
from typing import Any, NoReturn

import pacnc

from . import algebra_commands, code_commands, run_commands

_WIRES = ["compact", "truncated", "full"]


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise pacnc.InputError(f"{message} (see {self.prog} --help)")


def size(text: str) -> int:
    match = re.fullmatch(r"(?i)\s*(\d{1,15}(?:\.\d+)?)\s*([KMGT]?)(?:i?B)?\s*", text)
    if not match:
        raise argparse.ArgumentTypeError(f"{text!r} is not a size such as 1500, 64M or 2.5G")
    return int(float(match[1]) * 1024 ** " KMGT".index(match[2].upper() or " "))


def classes(text: str) -> list[int]:
    if not re.fullmatch(r"\s*\d{1,9}([\s,;]+\d{1,9})*\s*", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a list of group elements such as 1,3")
    return [int(x) for x in re.findall(r"\d+", text)]


def _network_options(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group("for a topology")
    group.add_argument("--source", metavar="NODE", help="by id or label")
    group.add_argument("--sinks", metavar="NODE", nargs="+", action="extend")
    group.add_argument("--messages", metavar="H", type=int, help="default: as many as the min-cut allows")
    group.add_argument(
        "--capacity",
        metavar="ATTRIBUTE",
        nargs="?",
        const="capacity",
        help="read this link attribute as a number of parallel edges",
    )
    command.add_argument("--survive", metavar="F", type=int, default=0, help="decode whenever F edges fail")


def _design_options(command: argparse.ArgumentParser) -> None:
    _network_options(command)
    group = command.add_argument_group("the code; pacnc chooses what is left out")
    group.add_argument("--group", metavar="G", help="C15, C3xC3, S3, A4, D5, Q8, … or a file")
    group.add_argument("--ring", metavar="Q", help="a prime power, or Z256 (default: 2)")
    choice = group.add_mutually_exclusive_group()
    choice.add_argument(
        "--ideal", metavar="1,3", type=classes, help="the conjugacy classes of these elements"
    )
    choice.add_argument(
        "--dimension", metavar="K", type=int, help="an ideal of this dimension, lowest degree first"
    )
    group.add_argument("--max-encoding-degree", metavar="D", type=int)
    group.add_argument("--time-limit", metavar="SECONDS", type=float, help="default: 60 for searches")


def _loss_options(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--burst", metavar="PACKETS", type=float, help="lose packets in bursts of this mean length"
    )
    command.add_argument("--seed", metavar="S", type=int, default=0)


def _scheduler_option(command: argparse.ArgumentParser) -> None:
    command.add_argument("--scheduler", metavar="ADDRESS", help="share the work over this Dask cluster")


def parser() -> argparse.ArgumentParser:
    top = _Parser(
        prog="pacnc",
        description="Design, verify and run permute-and-add network codes.",
        epilog="Exit status: 0 done, 1 a definite no, 2 bad input, 3 undecided.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"pacnc {pacnc.__version__}")
    commands = top.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def add(function: Any, subject: str, meaning: str, output: str | None = None) -> argparse.ArgumentParser:
        command = commands.add_parser(
            function.__name__, help=function.__doc__, description=function.__doc__, allow_abbrev=False
        )
        command.add_argument("subject", metavar=subject, help=meaning)
        if output:
            command.add_argument("-o", "--output", metavar=output, required=True)
        command.add_argument("--json", action="store_true", help="print one JSON object")
        command.set_defaults(command=function)
        return command

    network = "butterfly, combination:M,K, topohub:NAME, a topology file, or a network in JSON"
    command = add(code_commands.design, "NETWORK", network)
    command.add_argument("-o", "--output", metavar="CODE", help="the code file to write")
    _design_options(command)

    command = add(code_commands.verify, "CODE", "a code file")
    command.add_argument(
        "--survive", metavar="F", type=int, default=0, help="also under every F failed edges"
    )

    command = add(run_commands.run, "CODE|NETWORK", "a code file, or a network to design one for")
    command.add_argument("--input", metavar="FILE", help="- for standard input; default: generated data")
    command.add_argument("--size", metavar="BYTES", type=size, help="of generated data (default: 16M)")
    command.add_argument("--output-dir", metavar="DIR", help="a file for each sink that recovers")
    command.add_argument("--wire", choices=_WIRES, default="compact")
    command.add_argument(
        "--packet-size", metavar="BYTES", type=size, help="default: 1500 under loss, else a few KiB"
    )
    command.add_argument("--fail-edge", metavar="E", type=int, nargs="+", action="extend", default=[])
    command.add_argument("--loss", metavar="P", type=float, default=0.0, help="per packet and edge")
    _loss_options(command)
    command.add_argument(
        "--tap",
        metavar="E",
        type=int,
        nargs="+",
        action="extend",
        default=[],
        help="write this edge's symbols to DIR",
    )
    command.add_argument("--threads", metavar="N", type=int, default=1)
    _design_options(command)

    command = add(algebra_commands.ideals, "G", "a group's name or file")
    command.add_argument("--ring", metavar="Q", default="2")
    command.add_argument("--min-dimension", metavar="K", type=int, default=1)
    command.add_argument("--max-dimension", metavar="K", type=int)
    command.add_argument("--max-degree", metavar="D", type=int)
    command.add_argument(
        "--sinks", metavar="N", type=int, default=1, help="only ideals that guarantee so many"
    )
    command.add_argument("--frontier", action="store_true", help="only the rate–degree frontier")
    command.add_argument("--time-limit", metavar="SECONDS", type=float, help="time to spend on exact degrees")

    command = add(algebra_commands.radius, "MATRIX", "a text file of generator rows")
    command.add_argument("--ring", metavar="Q", default="2")
    command.add_argument("--parity-check", action="store_true", help="the rows are check rows")
    command.add_argument("--method", choices=["gray", "table", "orbits"], help="default: the cheapest")
    command.add_argument("--time-limit", metavar="SECONDS", type=float)
    command.add_argument("--memory-limit", metavar="BYTES", type=size, help="default: 4G")
    command.add_argument("--threads", metavar="N", type=int, help="default: every core")
    command.add_argument(
        "--checkpoint", metavar="FILE", help="keep the search's place here, and resume from it"
    )
    _scheduler_option(command)

    add(code_commands.reduce, "CODE", "a code file", "CODE")

    command = add(run_commands.sweep, "NETWORK", network, "DIR")
    command.add_argument("--groups", metavar="G", nargs="+", action="extend", required=True)
    command.add_argument("--ring", metavar="Q", default="2")
    command.add_argument("--wire", choices=_WIRES, default="full")
    command.add_argument(
        "--size", metavar="BYTES", type=size, default="16M", help="per timed run (default: 16M)"
    )
    command.add_argument("--repeats", metavar="N", type=int, default=5, help="timed runs per ideal")
    command.add_argument("--loss", metavar="P", type=float, nargs="+", action="extend", default=[])
    command.add_argument("--trials", metavar="N", type=int, default=10, help="per loss rate")
    command.add_argument("--generations", metavar="N", type=int, default=1000, help="per trial")
    command.add_argument("--packet-size", metavar="BYTES", type=size, default=1500, help="in trials")
    _loss_options(command)
    command.add_argument("--time-limit", metavar="SECONDS", type=float, default=10.0, help="per design")
    _scheduler_option(command)
    _network_options(command)

    command = add(code_commands.export, "CODE", "a code file of characteristic 2", "DIR")
    command.add_argument("--wire", choices=_WIRES, default="compact")
    command.add_argument("--name", default="network_code", help="of the files, and the prefix of identifiers")

    add(code_commands.draw, "CODE", "a code file", "PICTURE")
    return top
