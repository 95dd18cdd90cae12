version: 1
seed: 42
chosen-on: "268c305357865abb4dff97d0cf7cb119"
temperature: 1
ensemble:
  - weight: 0.95
    temperature: 3.36
    signal:
      - average-reference
      - epoch: { seconds: 2, overlap: 0 }
    features:
      - hjorth
    model:
      - extra-trees: { trees: 10, min-leaf: 1, balanced: true }
  - weight: 0.05
    temperature: 2.83
    signal:
      - average-reference
      - epoch: { seconds: 2, overlap: 0 }
    features:
      - hjorth
    model:
      - extra-trees: { trees: 20, min-leaf: 1, balanced: true }
