# micromamba create -f environment.yml && micromamba activate windmaint && dvc repro
name: windmaint
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.lock
      - -e .
