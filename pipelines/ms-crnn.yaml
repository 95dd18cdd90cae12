# yaml-language-server: $schema=../data-schemas/pipeline.schema.json
# MS-CRNN on Hilbert-Huang and wavelet-packet features in 1 s steps. docs/systems.md describes it, and how to switch each part off.
version: 1
signal:
  - notch
  - band-pass: { low: 0.5, high: 100 }
  - average-reference
  - epoch: { seconds: 30 }
  - reject-epochs
features:
  - hilbert-huang: { steps: 30 }
  - wavelet-packets: { of: kept-modes, steps: 30 }
  - select-packets
  - cca: { metadata: [] } # Name columns such as age here to fuse them.
model:
  - augment: { share: 0.1, noise: 0.1, shift: 1, frequency-scale: 0.05 }
  - ms-crnn
