"""Words, strips and index tables, in Cython over plain C. Knows no groups or graphs."""

from importlib.util import find_spec

if find_spec(f"{__name__}.dispatch") is None:
    raise ImportError(
        "this is pacnc's source folder, and its kernels are not built: "
        "run  pip install -e .  in it, or start Python from another folder"
    )
