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
        - dnn:
            layers: [256, 128, 64]
            dropout: 0.3
            last-dropout: 0.2
            epochs: 100
            patience: 15
            validation: 0.2
            stop-by: loss
            batch: 32
            optimizer: adam-w
            rate: 0.001
            schedule: plateau
            weight-decay: 0.01
            label-smoothing: 0
            balanced: true
        - boosted-trees:
            rounds: 200
            max-depth: 6
            rate: 0.1
            feature-share: 0.8
            bins: 63
            balanced: false
            engine: auto
      weights: [0.6, 0.4]
