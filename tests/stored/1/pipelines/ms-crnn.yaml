version: 1
seed: 42
signal:
  - notch: { quality: 30 }
  - band-pass: { low: 0.5, high: 100, method: butterworth }
  - average-reference
  - epoch: { seconds: 30, overlap: 0 }
  - reject-epochs: { rules: [flat, amplitude, jump, high-frequency] }
features:
  - hilbert-huang: { modes: 5, drop: true, steps: 30 }
  - wavelet-packets: { of: kept-modes, steps: 30, wavelet: db4, levels: 5 }
  - select-packets:
      energy: 0.95
      bands: { delta: [0.5, 4], theta: [4, 8], alpha: [8, 13], beta: [13, 30], gamma: [30, 50] }
  - cca: { metadata: [], components: 4, ridge: 0.1, kernel: false }
model:
  - augment: { copies: 1, share: 0.1, noise: 0.1, shift: 1, frequency-scale: 0.05 }
  - ms-crnn:
      kernels: [3, 5, 7]
      filters: 16
      units: 128
      attention: true
      dropout: 0.3
      epochs: 100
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
