version: 1
seed: 42
signal:
  - band-pass: { low: 0.5, high: 50, method: butterworth }
  - average-reference
  - epoch: { seconds: 5, overlap: 0 }
features:
  - band-power:
      measures: [log, relative, peak]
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
  - pool: { methods: [median] }
  - logistic: { penalties: [1, 3, 10, 30, 100, 300, 1000], folds: 4, balanced: true }
