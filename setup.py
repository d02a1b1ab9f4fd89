"""Builds the kernels. No flag names a processor: each kernel set carries its own target."""

import os
from glob import glob

from Cython.Build import cythonize
from setuptools import Extension, setup

KERNELS = "pacnc/_kernels"
C_SOURCES = {
    "dispatch": [f"{KERNELS}/c/dispatch.c", *sorted(glob(f"{KERNELS}/c/set_*.c"))],
    "sliced": [f"{KERNELS}/c/program.c", f"{KERNELS}/c/assemble_x86.c"],
}
MODULES = [
    "dispatch",
    "sliced",
    "digits",
    "executor",
    "loss",
    "packed",
    "linear",
    "radius",
    "orbits",
    "sharing",
]

extensions = [
    Extension(
        f"pacnc._kernels.{name}",
        [f"{KERNELS}/{name}.pyx", *C_SOURCES.get(name, [])],
        include_dirs=[f"{KERNELS}/c", "pacnc/include"],
        depends=sorted(glob(f"{KERNELS}/c/*.h")),
        extra_compile_args=[os.environ.get("PACNC_OPTIMISE", "-O3"), "-g0"],
    )
    for name in MODULES
]
directives = {"language_level": 3, "boundscheck": False, "wraparound": False, "cdivision": True}
setup(
    ext_modules=cythonize(
        extensions, build_dir="build/cython", include_path=["pacnc/include"], compiler_directives=directives
    ),
    options={"build_ext": {"parallel": 2}},
)
