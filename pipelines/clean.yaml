# yaml-language-server: $schema=../data-schemas/pipeline.schema.json
# Every kind of cleaning, before the features and the model of `linear`. docs/cleaning.md describes the steps.
version: 1
signal:
  - notch
  - band-pass: { low: 0.5, high: 50 }
  - repair-channels
  - average-reference
  - ica
  - epoch: { seconds: 5 }
  - reject-epochs
features:
  - band-power: { measures: [log, relative, peak] }
  - hjorth
  - statistics
model:
  - pool: median
  - logistic
