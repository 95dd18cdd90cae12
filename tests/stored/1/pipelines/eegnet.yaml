version: 1
seed: 42
signal:
  - notch: { quality: 30 }
  - band-pass: { low: 0.5, high: 45, method: butterworth }
  - resample: { rate: 100 }
  - average-reference
  - epoch: { seconds: 4, overlap: 0 }
  - reject-epochs: { rules: [amplitude] }
features:
  - samples: { seconds: 4, relative: true }
model:
  - eegnet:
      kernel: 50
      filters: 8
      depth: 2
      dropout: 0.25
      epochs: 60
      patience: 10
      validation: 0.2
      stop-by: loss
      batch: 64
      optimizer: adam
      rate: 0.001
      schedule: constant
      weight-decay: 0
      label-smoothing: 0
      balanced: true
