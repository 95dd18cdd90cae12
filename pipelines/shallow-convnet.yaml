# yaml-language-server: $schema=../data-schemas/pipeline.schema.json
# ShallowConvNet on raw 4 s epochs at 100 Hz. docs/systems.md describes it.
version: 1
signal:
  - notch
  - band-pass: { low: 0.5, high: 45 }
  - resample: 100
  - average-reference
  - epoch: { seconds: 4 }
  - reject-epochs: { rules: [amplitude] }
features:
  - samples: 4
model: shallow-convnet
