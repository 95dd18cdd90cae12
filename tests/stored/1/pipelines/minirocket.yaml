version: 1
seed: 42
signal:
  - notch: { quality: 30 }
  - band-pass: { low: 0.5, high: 45, method: butterworth }
  - resample: { rate: 100 }
  - average-reference
  - epoch: { seconds: 5, overlap: 0 }
  - reject-epochs: { rules: [amplitude] }
features:
  - minirocket: { features: 2520 }
model:
  - pool: { methods: [mean] }
  - logistic: { penalties: [10, 30, 100, 300, 1000, 3000, 10000], folds: 4, balanced: true }
