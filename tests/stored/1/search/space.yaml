version: 1
signal: [average-reference, { epoch: 2 }]
search:
  - { name: linear, features: { band-power: log }, model: [pool, logistic] }
  - { name: trees, features: hjorth, model: { extra-trees: { one-of: [10, 20] } } }
