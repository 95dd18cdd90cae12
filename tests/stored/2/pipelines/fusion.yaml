version: 1
seed: 42
signal:
  - spread-channels: { most: 64 }
  - notch: { quality: 30 }
  - band-pass: { low: 0.5, high: 50, method: butterworth }
  - average-reference
  - whole
features:
  - view:
      name: classic
      features:
        - band-power:
            measures: [log, relative, peak]
            bands: { delta: [0.5, 4], theta: [4, 8], alpha: [8, 13], beta: [13, 30], gamma: [30, 50] }
            alpha-anchored: false
            window: 2
            hamming: false
        - hjorth
        - statistics:
            measures: [mean, variance, std, skewness, kurtosis, zero-crossing-rate, peak-to-peak, spectral-entropy]
            window: 2
            hamming: false
      epoch: 5
  - spectrum
  - relative-spectrum
  - global-spectrum
  - dynamics
  - ordinal-patterns: { lags: [8, 16, 32, 64] }
  - log-covariance: { centred: true, channels: 32 }
  - imaginary-coherency: { channels: 32 }
  - coherency: { channels: 32 }
  - envelope-correlation: { channels: 32 }
model:
  - pool: { methods: [mean] }
  - fusion: { balanced: true }
