# yaml-language-server: $schema=../data-schemas/pipeline.schema.json
# A soft vote of three kinds of trees on 5 s epochs. docs/pipelines.md says where it departs from its paper.
version: 1
signal:
  - notch
  - band-pass: { low: 0.5, high: 50 }
  - average-reference
  - epoch: { seconds: 5 }
  - reject-epochs: { rules: [amplitude] }
features:
  - band-power: { measures: [log, relative, peak] }
  - ratios: { log: true }
  - asymmetry
  - hjorth
  - statistics
model:
  voting: [extra-trees, random-forest, boosted-trees]
