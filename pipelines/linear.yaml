# yaml-language-server: $schema=../data-schemas/pipeline.schema.json
# Class-balanced logistic regression on the median of each recording's features. Fast, and hard to beat on a small cohort.
version: 1
signal:
  - band-pass: { low: 0.5, high: 50 }
  - average-reference
  - epoch: { seconds: 5 }
features:
  - band-power: { measures: [log, relative, peak] }
  - hjorth
  - statistics
model:
  - pool: median
  - logistic
