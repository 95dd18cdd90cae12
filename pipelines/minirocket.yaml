# yaml-language-server: $schema=../data-schemas/pipeline.schema.json
# Multichannel MiniRocket on 5 s epochs, averaged over each recording, with logistic regression.
version: 1
signal:
  - notch
  - band-pass: { low: 0.5, high: 45 }
  - resample: 100
  - average-reference
  - epoch: { seconds: 5 }
  - reject-epochs: { rules: [amplitude] }
features:
  - minirocket: 2520
model:
  - pool: mean
  - logistic: { penalties: [10, 30, 100, 300, 1000, 3000, 10000] }
