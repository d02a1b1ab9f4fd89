"""Build with: python setup.py build_ext --inplace"""

from Cython.Build import cythonize
from setuptools import Extension, setup

import pacnc

extension = Extension("relay", ["relay.pyx"], include_dirs=[pacnc.get_include()])
setup(ext_modules=cythonize([extension], include_path=[pacnc.get_include()], language_level=3))
