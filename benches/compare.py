"""The packet path beside its peers. Every figure is a ratio, and higher is better for pacnc."""

import argparse
import json
from statistics import geometric_mean

import network_cases
import python_cases
from harness import environment, machine, show
from node_cases import SHAPES, NodeCase
from packed_cases import CASES, PackedCase

from pacnc._kernels.dispatch import available

TARGETS = {
    "node_geomean": 1.5,
    "node_worst": 0.9,
    "stream_geomean": 0.95,
    "network_geomean": 1.25,
    "avx2_node_geomean": 2.0,
    "threads": 1.7,
    "small_packet": 0.7,
    "design": 1.0,
    "startup": 0.7,
    "loss": 0.5,
}


def nodes(shapes=SHAPES, settings=None, **options):
    with environment(**settings or {}):
        return {str(shape): NodeCase(shape, **options).measure() for shape in shapes}


GROUPS = {
    "node": nodes,
    "interpreted_node": lambda: nodes(settings={"PACNC_JIT": "0"}),
    "stream": lambda: nodes([shape for shape in SHAPES if shape.degree == 1], stream=True),
    "network": lambda: {name: network_cases.measure(make()) for name, make in network_cases.NETWORKS.items()},
    "packed": lambda: {" ".join(case): PackedCase(*case).measure() for case in CASES},
    "avx2_node": lambda: (
        nodes(settings={"PACNC_BACKEND": "avx2"}, avx2=True) if "avx2" in available() else {}
    ),
}
SINGLES = {
    name: getattr(python_cases, name) for name in ("threads", "small_packet", "design", "startup", "loss")
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--only", nargs="+", choices=[*GROUPS, *SINGLES], default=[*GROUPS, *SINGLES])
    arguments = parser.parse_args()
    ratios, detail = {}, {"machine": machine()}
    for name in arguments.only:
        detail[name] = (GROUPS | SINGLES)[name]()
        if name in SINGLES:
            ratios[name] = detail[name]["ratio"]
        elif values := [case["ratio"] for case in detail[name].values()]:
            ratios[f"{name}_geomean"] = geometric_mean(values)
            ratios |= {"node_worst": min(values)} if name == "node" else {}
    if arguments.json:
        print(json.dumps(ratios | {"detail": detail}, indent=1))
        return
    for group, content in detail.items():
        show(
            {f"{group} {name}": case for name, case in content.items()}
            if group in GROUPS
            else {group: content},
            False,
        )
    for name, ratio in ratios.items():
        target = f"target {TARGETS[name]}{'  MISSED' * (ratio < TARGETS[name])}" if name in TARGETS else ""
        print(f"{name:<26}{ratio:6.2f}  {target}")


if __name__ == "__main__":
    main()
