"""Commands that make, check or convert a code file."""

from argparse import Namespace

import pacnc

from .._support.output import refuse_overwrite
from .printing import Answer, describe, labelled


def network_of(arguments: Namespace) -> pacnc.Network:
    a = arguments
    return pacnc.read_network(a.subject, a.source, a.sinks, a.messages, capacity=a.capacity, spare=a.survive)


def designed(arguments: Namespace) -> tuple[pacnc.NetworkCode, Answer]:
    a, network = arguments, network_of(arguments)
    wishes = {"max_encoding_degree": a.max_encoding_degree, "survive": a.survive, "time_limit": a.time_limit}
    if a.ideal is None:
        code = pacnc.design_code(network, group=a.group, ring=a.ring, dimension=a.dimension, **wishes)
    elif a.group is None:
        raise pacnc.InputError("--ideal names elements of a group, so it needs --group")
    else:
        code = pacnc.design_code(
            network, pacnc.GroupAlgebra(a.group, a.ring or 2).ideal_from_classes(a.ideal), **wishes
        )
    return code, describe(code, undirected=a.source is not None)


def _saved(code: pacnc.NetworkCode, summary: Answer, path: str | None) -> Answer:
    if path is not None:
        code.save(path)
    return Answer(
        summary.record | {"output": path},
        [*summary.lines, labelled("wrote", path or "nothing; -o names a file")],
    )


def design(arguments: Namespace) -> Answer:
    """design and verify a code for a network"""
    refuse_overwrite(filter(None, [arguments.output]), [arguments.subject, arguments.group])
    return _saved(*designed(arguments), arguments.output)


def verify(arguments: Namespace) -> Answer:
    """prove that every sink of a code recovers its demands"""
    code = pacnc.NetworkCode.load(arguments.subject)
    problems, summary = code.problems(arguments.survive), describe(code)
    verdict = [labelled("wrong", problem) for problem in problems] or [
        labelled("valid", "every sink recovers its demands")
    ]
    return Answer(
        {"valid": not problems, "problems": problems} | summary.record,
        summary.lines + verdict,
        int(bool(problems)),
    )


def reduce(arguments: Namespace) -> Answer:
    """lighten a code's coefficients without changing any symbol"""
    refuse_overwrite([arguments.output], [arguments.subject])
    code, exact = pacnc.NetworkCode.load(arguments.subject).reduce_degree()
    code.verify()
    summary = describe(code)
    how = (
        "every coefficient is a coset leader"
        if exact
        else "some are from information-set decoding, and not proved lightest"
    )
    return _saved(
        code,
        Answer(summary.record | {"exact": exact}, [*summary.lines, labelled("leaders", how)]),
        arguments.output,
    )


def export(arguments: Namespace) -> Answer:
    """write a binary code's nodes as C99"""
    a = arguments
    files = pacnc.export_c(
        pacnc.NetworkCode.load(a.subject), a.output, wire=a.wire, name=a.name, protect=[a.subject]
    )
    return Answer({"files": files}, [labelled("wrote", path) for path in files])


def draw(arguments: Namespace) -> Answer:
    """draw a network with its coefficients, as .png, .svg or .pdf"""
    refuse_overwrite([arguments.output], [arguments.subject])
    pacnc.draw(pacnc.NetworkCode.load(arguments.subject), arguments.output)
    return Answer({"output": arguments.output}, [labelled("wrote", arguments.output)])
