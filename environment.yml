name: histlab
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.13
  - anywidget>=0.9.18
  - imagecodecs>=2026.3.6
  - ipywidgets>=7.7.1
  - jupyterlab>=4.4,<5
  - lazy-loader>=0.4
  - matplotlib-base>=3.10
  - numpy>=2.0
  - pillow>=11.0
  - pillow-heif>=1.0
  - pydicom>=3.0
  - scikit-image>=0.25
  - scipy>=1.13
  - tifffile>=2026.3.3
  - pip
  - pip:
      - -e .
