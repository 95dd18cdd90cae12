# yaml-language-server: $schema=../data-schemas/pipeline.schema.json
# Each band's covariance over the whole recording, in the tangent space at the training mean, with logistic regression.
version: 1
signal:
  - band-pass: { low: 0.5, high: 50 }
  - average-reference
features:
  - covariance
  - tangent-space
model:
  - pool: mean
  - logistic
