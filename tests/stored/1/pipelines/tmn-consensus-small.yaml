version: 1
seed: 42
signal:
  - crop: { start: 60, keep-at-least: 180 }
  - notch: { quality: 30 }
  - band-pass: { low: 0.5, high: 100, method: fir }
  - average-reference
  - ica: { policy: keep-brain, method: infomax, seed: 0, each-epoch: false }
  - epoch: { seconds: 10, overlap: 0 }
  - reject-epochs: { rules: [flat, amplitude] }
features:
  - band-power:
      measures: [log]
      bands: { "0.5-2Hz": [0.5, 2], "2-4Hz": [2, 4], "4-6Hz": [4, 6], "6-8Hz": [6, 8], "8-10Hz": [8, 10], "10-13Hz": [10, 13], "13-50Hz": [13, 50], "4-7Hz": [4, 7], "13-25Hz": [13, 25], "30-50Hz": [30, 50], "1-4Hz": [1, 4], "4-8Hz": [4, 8], "13-20Hz": [13, 20], "20-30Hz": [20, 30] }
      alpha-anchored: false
      window: 2
      hamming: false
model:
  - consensus:
      rule: adaptive
      validation: 0.2
      members:
        - tmn:
            bands: { "0.5-2Hz": [0.5, 2], "2-4Hz": [2, 4], "4-6Hz": [4, 6], "6-8Hz": [6, 8], "8-10Hz": [8, 10], "10-13Hz": [10, 13], "13-50Hz": [13, 50] }
            size: 32
            width: 16
            dropout: 0.3
            epochs: 40
            patience: 8
            validation: 0.2
            stop-by: loss
            batch: 32
            optimizer: adam
            rate: 0.0005
            schedule: constant
            weight-decay: 1E-05
            label-smoothing: 0
            balanced: true
        - tmn:
            bands: { "0.5-2Hz": [0.5, 2], "2-4Hz": [2, 4], "4-7Hz": [4, 7], "8-10Hz": [8, 10], "10-13Hz": [10, 13], "13-25Hz": [13, 25], "30-50Hz": [30, 50] }
            size: 32
            width: 16
            dropout: 0.3
            epochs: 40
            patience: 8
            validation: 0.2
            stop-by: loss
            batch: 32
            optimizer: adam
            rate: 0.0005
            schedule: constant
            weight-decay: 1E-05
            label-smoothing: 0
            balanced: true
        - tmn:
            bands: { "1-4Hz": [1, 4], "4-8Hz": [4, 8], "8-10Hz": [8, 10], "10-13Hz": [10, 13], "13-20Hz": [13, 20], "20-30Hz": [20, 30], "30-50Hz": [30, 50] }
            size: 32
            width: 16
            dropout: 0.3
            epochs: 40
            patience: 8
            validation: 0.2
            stop-by: loss
            batch: 32
            optimizer: adam
            rate: 0.0005
            schedule: constant
            weight-decay: 1E-05
            label-smoothing: 0
            balanced: true
