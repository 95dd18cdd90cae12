version: 1
seed: 42
signal:
  - notch: { quality: 30 }
  - band-pass: { low: 0.5, high: 60, method: fir }
  - average-reference
  - crop: { start: 0, seconds: 180 }
  - epoch: { seconds: 60, overlap: 0 }
features:
  - band-power:
      measures: [log1p]
      bands: { "0.5-2Hz": [0.5, 2], "2-4Hz": [2, 4], "4-6Hz": [4, 6], "6-8Hz": [6, 8], "8-10Hz": [8, 10], "10-13Hz": [10, 13], "13-20Hz": [13, 20], "20-30Hz": [20, 30], "30-37.5Hz": [30, 37.5], "37.5-45Hz": [37.5, 45] }
      alpha-anchored: false
      window: 4
      hamming: true
model:
  - gru-tcn:
      width: 64
      dropout: 0.2
      positions: true
      epochs: 100
      patience: 20
      validation: 0.2
      stop-by: f1
      batch: 16
      optimizer: adam
      rate: 0.001
      schedule: constant
      weight-decay: 0.0001
      label-smoothing: 0
      balanced: true
  - dqn-thresholds:
      reward: strong
      double: false
      duelling: false
      steps: 20000
      rate: 0.0001
      start: 0.3
      moves: 20
      validation: 0.2
