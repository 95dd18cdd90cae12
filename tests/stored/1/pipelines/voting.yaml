version: 1
seed: 42
signal:
  - notch: { quality: 30 }
  - band-pass: { low: 0.5, high: 50, method: butterworth }
  - average-reference
  - epoch: { seconds: 5, overlap: 0 }
  - reject-epochs: { rules: [amplitude] }
features:
  - band-power:
      measures: [log, relative, peak]
      bands: { delta: [0.5, 4], theta: [4, 8], alpha: [8, 13], beta: [13, 30], gamma: [30, 50] }
      alpha-anchored: false
      window: 2
      hamming: false
  - ratios:
      pairs: [theta/beta, alpha/beta, theta/alpha, delta/alpha]
      log: true
      bands: { delta: [0.5, 4], theta: [4, 8], alpha: [8, 13], beta: [13, 30], gamma: [30, 50] }
      alpha-anchored: false
      window: 2
      hamming: false
  - asymmetry:
      bands: { delta: [0.5, 4], theta: [4, 8], alpha: [8, 13], beta: [13, 30], gamma: [30, 50] }
      alpha-anchored: false
      window: 2
      hamming: false
  - hjorth
  - statistics:
      measures: [mean, variance, std, skewness, kurtosis, zero-crossing-rate, peak-to-peak, spectral-entropy]
      window: 2
      hamming: false
model:
  - voting:
      members:
        - extra-trees: { trees: 300, min-leaf: 1, balanced: true }
        - random-forest: { trees: 300, min-leaf: 1, balanced: true }
        - boosted-trees:
            rounds: 200
            max-depth: 6
            rate: 0.1
            feature-share: 0.8
            bins: 63
            balanced: false
            engine: auto
