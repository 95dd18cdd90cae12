version: 1
seed: 42
signal:
  - band-pass: { low: 0.5, high: 50, method: butterworth }
  - average-reference
features:
  - covariance:
      bands: { delta: [0.5, 4], theta: [4, 8], alpha: [8, 13], beta: [13, 30], gamma: [30, 50] }
      shrinkage: 0.05
  - tangent-space
model:
  - pool: { methods: [mean] }
  - logistic: { penalties: [1, 3, 10, 30, 100, 300, 1000], folds: 4, balanced: true }
