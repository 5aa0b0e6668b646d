# In a clone: conda env create --file environment.yml, and then conda activate isinglct.
# For Intel's MKL in place of OpenBLAS, add the line `- libblas=*=*mkl`.
name: isinglct
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11
  - matplotlib-base>=3.9
  - numpy>=2.0.1
  - pandas>=2.2.2
  - scipy>=1.15
  # Snakemake needs this. PyPI has no wheel of it for Python 3.14 or later, so pip would need a compiler.
  - immutables
  - pip
  # This brings Snakemake and the other small dependencies.
  - pip:
      - --editable .
