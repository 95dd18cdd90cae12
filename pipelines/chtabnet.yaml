# yaml-language-server: $schema=../data-schemas/pipeline.schema.json
# EEG-ChTABNet on eight entropies of each channel, averaged over a recording. docs/systems.md describes it.
version: 1
signal:
  - notch
  - band-pass: { low: 0.5, high: 64, method: fir }
  - ica: wavelet
  - epoch: { seconds: 5 }
features:
  - entropy: [amplitude-aware, attention, dispersion, distribution, fluctuation-dispersion, fuzzy, linear, symbolic]
model:
  - pool: mean
  - smote: 3
  - chtabnet
