version: 1
seed: 42
signal:
  - notch: { quality: 30 }
  - band-pass: { low: 0.5, high: 64, method: fir }
  - ica: { policy: wavelet, method: infomax, seed: 0, each-epoch: false }
  - epoch: { seconds: 5, overlap: 0 }
features:
  - entropy:
      measures: [amplitude-aware, attention, dispersion, distribution, fluctuation-dispersion, fuzzy, linear, symbolic]
      dimension: 2
      delay: 1
      tolerance: 0.2
      classes: 3
      scales: [1]
model:
  - pool: { methods: [mean] }
  - smote: { neighbours: 3 }
  - chtabnet:
      channel-attention: true
      dual-branch: true
      bottleneck-head: true
      width: 64
      heads: 4
      layers: 2
      dropout: 0.3
      epochs: 200
      patience: 25
      validation: 0.2
      stop-by: loss
      batch: 16
      optimizer: adam
      rate: 0.001
      schedule: cosine
      weight-decay: 0.0001
      clip: 1
      label-smoothing: 0.1
      balanced: true
