"""Covering radius beside GAP's CosetLeadersMatFFE (Debian: gap-core, gap-guava). Takes some minutes."""

import argparse
import json
import shutil
import statistics
import subprocess
import time

from harness import machine, peak_memory, require, show, two_threads

import pacnc

GAP = """
checks := {} * Z(2);; for row in checks do ConvertToVectorRep(row, 2); od;
start := Runtime();; leaders := CosetLeadersMatFFE(checks, GF(2));; took := Runtime() - start;;
Print([took, List(Collected(List(leaders, WeightVecFFE)), pair -> pair[2])]); QUIT;
"""


def bch_checks(length, designed):
    ideal = pacnc.GroupAlgebra(f"C{length}").ideal_from_classes(range(1, designed))
    return ideal.basis[:, ideal.group.inverses]


def timed(checks, threads, method=None):
    """From the plain matrix, with nothing kept between calls."""
    start = time.perf_counter()
    found = pacnc.LinearCode(checks, parity_check=True).covering_radius(threads=threads, method=method)
    return time.perf_counter() - start, found


def beside_gap(length, designed):
    checks = bch_checks(length, designed)
    ours = [timed(checks, 1) for _ in range(7)]
    script = GAP.format(checks.tolist())
    output = subprocess.run(
        ["gap", "-q", "-m", "4g", "-o", "16g"], input=script, capture_output=True, text=True, check=True
    )
    milliseconds, distribution = json.loads(output.stdout)
    ours += [timed(checks, 1) for _ in range(7)]
    require(all(list(found.distribution) == distribution for _, found in ours), "the cosets' weights")
    seconds = statistics.median(seconds for seconds, _ in ours)
    table, gap = statistics.median(timed(checks, 1, "table")[0] for _ in range(7)), milliseconds / 1000
    return {
        "ratio": gap / seconds,
        "pacnc_s": seconds,
        "gap_s": gap,
        "table_ratio": gap / table,
        "table_s": table,
    }


def threads():
    checks = bch_checks(127, 9)

    def work(count):
        seconds, found = timed(checks, count, "table")
        require(found.radius == 7 and sum(found.distribution) == 1 << 28, "BCH [127,99]")
        return seconds

    return two_threads(work, 9) | {"orbit_search_s": timed(checks, 1)[0]}


def largest():
    start = time.perf_counter()
    code = f"pacnc.LinearCode({bch_checks(63, 13).tolist()}, parity_check=True)"
    script = f"import pacnc; print({code}.covering_radius())"
    output, peak = peak_memory(script)
    require(output.strip() == "11", "BCH [63,30]")
    return {"seconds": time.perf_counter() - start, "peak_mib": peak >> 20}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--no-gap", action="store_true")
    arguments = parser.parse_args()
    if not (arguments.no_gap or shutil.which("gap")):
        parser.error("GAP is not installed")
    results = {"machine": machine(), "BCH [127,99], two threads": threads(), "BCH [63,30]": largest()}
    if not arguments.no_gap:
        results |= {"BCH [127,106]": beside_gap(127, 7), "BCH [63,39]": beside_gap(63, 9)}
    show(results, arguments.json)
