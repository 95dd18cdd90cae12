# yaml-language-server: $schema=../../data-schemas/search.schema.json
# The space that `neuroml auto` searches. The first of each `one-of` is where a family starts, and the starts are tried in this order.
# `fusion` starts as the preset, and is the incumbent. Families with `portfolio: false` are tried only under --time or --trials.
# Those without a `signal` or a `model` take the ones below. docs/automl.md describes the format.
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
  - name: fusion
    signal:
      - spread-channels: 64
      - notch
      - band-pass: { low: 0.5, high: 50 }
      - one-of: [average-reference, none]
      - whole
    features:
      - view: { name: classic, features: [{ band-power: [log, relative, peak] }, hjorth, statistics] }
      - spectrum
      - relative-spectrum
      - global-spectrum
      - dynamics
      - ordinal-patterns
      - log-covariance
      - imaginary-coherency
      - coherency
      - envelope-correlation
    model: [{ pool: mean }, fusion]
  - name: fusion-covariance
    signal:
      - spread-channels: 64
      - notch
      - band-pass: { low: 0.5, high: 50 }
      - one-of: [average-reference, none]
      - whole
    features:
      - log-covariance: { centred: { one-of: [false, true] }, channels: { one-of: [32, 64] } }
    model: [{ pool: mean }, fusion]
  - name: fusion-complexity
    signal:
      - spread-channels: 64
      - notch
      - band-pass: { low: 0.5, high: 50 }
      - average-reference
      - excerpts: { seconds: 5, count: { one-of: [8, 32] } }
    features:
      - complexity
      - spectral-shape
      - one-of: [none, { entropy: { measures: [permutation, dispersion, sample, svd], dimension: 3 } }]
    model: [{ pool: median }, fusion]
  - name: fusion-excerpts
    signal:
      - spread-channels: 64
      - notch
      - band-pass: { low: 0.5, high: 50 }
      - average-reference
      - excerpts: { seconds: { one-of: [8, 4, 16] }, count: 3 }
    features:
      - view: { name: classic, features: [{ band-power: [log, relative, peak] }, hjorth, statistics] }
      - spectrum
      - relative-spectrum
      - global-spectrum
      - dynamics
      - ordinal-patterns
      - log-covariance
      - imaginary-coherency
      - coherency
      - envelope-correlation
    model: fusion
  - name: fusion-cleaned
    signal:
      - spread-channels: 64
      - notch
      - band-pass: { low: 0.5, high: 50 }
      - repair-channels
      - average-reference
      - one-of: [none, ica]
      - whole
    features:
      - view: { name: classic, features: [{ band-power: [log, relative, peak] }, hjorth, statistics] }
      - spectrum
      - relative-spectrum
      - global-spectrum
      - dynamics
      - ordinal-patterns
      - log-covariance
      - imaginary-coherency
      - coherency
      - envelope-correlation
    model: [{ pool: mean }, fusion]
  - name: fusion-trees
    signal:
      - spread-channels: 64
      - notch
      - band-pass: { low: 0.5, high: 50 }
      - average-reference
      - whole
    features:
      - view: { name: classic, features: [{ band-power: [log, relative, peak] }, hjorth, statistics] }
      - relative-spectrum
      - global-spectrum
      - one-of: [none, ordinal-patterns, log-covariance]
    model:
      - pool: mean
      - extra-trees: { trees: 300, feature-share: { one-of: [null, 0.1, 0.3] }, min-leaf: { one-of: [1, 2, 4] } }
  - name: high-frequency
    portfolio: false
    signal:
      - notch
      - high-pass: 0.5
      - average-reference
      - epoch: 5
    features:
      - band-power:
          measures: { one-of: [[log, relative], log] }
          bands: { 30-45Hz: [30, 45], 45-65Hz: [45, 65], 65-80Hz: [65, 80], 80-100Hz: [80, 100], 100-150Hz: [100, 150] }
  - name: transients
    portfolio: false
    features:
      - statistics: [skewness, kurtosis, peak-to-peak]
      - one-of: [none, { band-power: log }]
    model:
      - pool: [mean, std]
      - one-of: [fusion, { extra-trees: 300 }]
  - name: spectral
    portfolio: false
    features:
      - band-power: [log, relative, peak]
      - hjorth
      - statistics
      - one-of: [none, { select-features: 50 }, { select-features: 150 }]
  - name: riemann
    portfolio: false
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
    portfolio: false
    features:
      - band-power: { measures: { one-of: [[log, relative], log, relative] }, bands: ten, alpha-anchored: { one-of: [false, true] } }
      - one-of: [asymmetry, none]
  - name: spectral-forest
    portfolio: false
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
    portfolio: false
    features: [hjorth, complexity, spectral-shape]
  - name: connectivity
    portfolio: false
    features:
      - connectivity:
          measures: { one-of: [[coherence, weighted-phase-lag], coherence, phase-locking] }
          pairs: { one-of: [false, true] }
  - name: epoch-forest
    portfolio: false
    features:
      - band-power: [log, relative, peak]
      - hjorth
      - statistics
    model:
      - extra-trees: { trees: { one-of: [100, 300] }, min-leaf: { one-of: [3, 1, 10, 30] } }
  - name: entropy
    portfolio: false
    features:
      - entropy:
          measures: { one-of: [[permutation, dispersion, sample, svd], [permutation, attention, dispersion, fuzzy, linear, spectral]] }
          dimension: 3
          scales: { one-of: [[1], [1, 2, 4]] }
  - name: combined
    portfolio: false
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
    portfolio: false
    features:
      - one-of: [wavelet, wavelet-packets, [wavelet-packets, select-packets]]
  - name: maps
    portfolio: false
    features:
      - topomap: { size: 6, bands: { one-of: [cross-pathology, tbi, stroke] }, alpha-anchored: { one-of: [false, true] } }
  - name: epoch-linear
    portfolio: false
    features:
      - band-power: log
      - hjorth
      - one-of: [none, statistics]
    model:
      - logistic: { one-of: [300, 10, 3000, 30000] }
  - name: epoch-boosting
    portfolio: false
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
    portfolio: false
    signal:
      - band-pass: { low: 0.5, high: 45 }
      - resample: 100
      - crop: { seconds: { one-of: [30, 120] } }
      - average-reference
      - epoch: 5
    features:
      - hilbert-huang: { one-of: [4, 6] }
  - name: minirocket
    portfolio: false
    signal:
      - band-pass: { low: 0.5, high: 45 }
      - resample: 100
      - crop: { seconds: { one-of: [30, 120] } }
      - average-reference
      - epoch: 5
    features:
      - minirocket: { one-of: [420, 840, 2520] }
