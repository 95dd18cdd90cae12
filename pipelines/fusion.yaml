# yaml-language-server: $schema=../data-schemas/pipeline.schema.json
# Ten views of the whole recording and one ridge fit, with nothing to tune. docs/fusion.md gives the method and its reasons.
version: 1
signal:
  - spread-channels: 64
  - notch
  - band-pass: { low: 0.5, high: 50 }
  - average-reference
  - whole
features:
  - view:
      name: classic
      features: [{ band-power: [log, relative, peak] }, hjorth, statistics]
  - spectrum
  - relative-spectrum
  - global-spectrum
  - dynamics
  - ordinal-patterns
  - log-covariance
  - imaginary-coherency
  - coherency
  - envelope-correlation
model:
  - pool: mean
  - fusion
