# yaml-language-server: $schema=../../data-schemas/search.schema.json
# The families that `neuroml auto --deep` adds. Those without a `signal` take that of built-in.yaml.
version: 1
search:
  - name: dnn
    features:
      - band-power: [log, relative, peak]
      - hjorth
      - statistics
    model:
      - dnn: { layers: { one-of: [[64, 32], [256, 128, 64]] }, batch: 128, epochs: 30, patience: 5, dropout: { one-of: [0.3, 0.5] } }
  - name: chtabnet
    features:
      - one-of: [{ band-power: [log, relative] }, { entropy: [amplitude-aware, attention, dispersion, fluctuation-dispersion, linear, symbolic] }]
    model:
      - pool: mean
      - chtabnet: { width: { one-of: [32, 64] }, epochs: 100, patience: 15 }
  - name: gru-tcn
    features:
      - band-power: { measures: { one-of: [log, relative] }, bands: ten }
    model:
      - pool: mean
      - gru-tcn: { width: { one-of: [32, 64] }, stop-by: { one-of: [loss, f1] } }
  - name: raw-convnet
    signal:
      - notch
      - band-pass: { low: 0.5, high: 45 }
      - resample: 100
      - crop: { seconds: { one-of: [40, 120] } }
      - average-reference
      - epoch: 4
    features: samples
    model:
      - one-of: [{ shallow-convnet: { epochs: 30, patience: 5 } }, { eegnet: { epochs: 30, patience: 5 } }]
