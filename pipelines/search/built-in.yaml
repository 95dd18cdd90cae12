# yaml-language-server: $schema=../../data-schemas/search.schema.json
# The space that `neuroml auto` searches. The first of each `one-of` is where a family starts, and the starts, in this order, are
# the portfolio. Families without a `signal` or a `model` take these. docs/automl.md describes the format.
version: 1
signal:
  - one-of: [none, notch]
  - band-pass: { low: 0.5, high: { one-of: [50, 40, 25] } }
  - one-of: [[average-reference], none, [repair-channels, average-reference], [repair-channels, average-reference, ica]]
  - epoch: { one-of: [5, 2, 10] }
  - one-of: [none, { reject-epochs: { rules: [amplitude] } }]
model:
  - pool: { one-of: [median, mean, [mean, std]] }
  - logistic: { one-of: [100, 3, 10, 30, 300, 1000] }
search:
  - name: spectral
    features:
      - band-power: [log, relative, peak]
      - hjorth
      - statistics
      - one-of: [none, { select-features: 50 }, { select-features: 150 }]
  - name: riemann
    signal:
      - one-of: [none, notch]
      - band-pass: { low: 0.5, high: { one-of: [50, 40] } }
      - one-of: [average-reference, none]
    features:
      - covariance: { bands: { one-of: [classical, cross-pathology, ten] }, shrinkage: { one-of: [0.05, 0.001, 0.01, 0.2] } }
      - tangent-space
    model:
      - pool: mean
      - logistic: { one-of: [100, 3, 10, 30, 300, 1000] }
  - name: narrow-bands
    features:
      - band-power: { measures: { one-of: [[log, relative], log, relative] }, bands: ten, alpha-anchored: { one-of: [false, true] } }
      - one-of: [asymmetry, none]
  - name: spectral-forest
    features:
      - band-power: [log, relative, peak]
      - ratios: { log: true }
      - asymmetry
      - hjorth
      - statistics
    model:
      - pool: { one-of: [median, mean, [mean, std]] }
      - extra-trees: { trees: 300, feature-share: { one-of: [null, 0.1, 0.3] }, min-leaf: { one-of: [1, 2, 4] } }
  - name: complexity
    features: [hjorth, complexity, spectral-shape]
  - name: connectivity
    features:
      - connectivity:
          measures: { one-of: [[coherence, weighted-phase-lag], coherence, phase-locking] }
          pairs: { one-of: [false, true] }
  - name: epoch-forest
    features:
      - band-power: [log, relative, peak]
      - hjorth
      - statistics
    model:
      - extra-trees: { trees: { one-of: [100, 300] }, min-leaf: { one-of: [3, 1, 10, 30] } }
  - name: entropy
    features:
      - entropy:
          measures: { one-of: [[permutation, dispersion, sample, svd], [permutation, attention, dispersion, fuzzy, linear, spectral]] }
          dimension: 3
          scales: { one-of: [[1], [1, 2, 4]] }
  - name: combined
    features:
      - band-power: [log, relative, peak]
      - ratios: { log: true }
      - asymmetry
      - hjorth
      - statistics
      - complexity
      - spectral-shape
      - connectivity: [coherence, weighted-phase-lag]
      - one-of: [none, { select-features: 50 }, { select-features: 200 }]
  - name: wavelets
    features:
      - one-of: [wavelet, wavelet-packets, [wavelet-packets, select-packets]]
  - name: maps
    features:
      - topomap: { size: 6, bands: { one-of: [cross-pathology, tbi, stroke] }, alpha-anchored: { one-of: [false, true] } }
  - name: epoch-linear
    features:
      - band-power: log
      - hjorth
      - one-of: [none, statistics]
    model:
      - logistic: { one-of: [300, 10, 3000, 30000] }
  - name: epoch-boosting
    features:
      - band-power: [log, relative, peak]
      - hjorth
      - statistics
    model:
      - boosted-trees:
          rounds: { one-of: [50, 100, 200] }
          max-depth: { one-of: [3, 2, 4, 6] }
          feature-share: { one-of: [0.1, 0.3, 0.8] }
          bins: 31
          balanced: true
  - name: modes
    signal:
      - band-pass: { low: 0.5, high: 45 }
      - resample: 100
      - crop: { seconds: { one-of: [30, 120] } }
      - average-reference
      - epoch: 5
    features:
      - hilbert-huang: { one-of: [4, 6] }
  - name: minirocket
    signal:
      - band-pass: { low: 0.5, high: 45 }
      - resample: 100
      - crop: { seconds: { one-of: [30, 120] } }
      - average-reference
      - epoch: 5
    features:
      - minirocket: { one-of: [420, 840, 2520] }
