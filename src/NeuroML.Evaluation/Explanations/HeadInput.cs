namespace NeuroML.Evaluation;

/// <summary>The features that a <see cref="ModelHead"/> is given for some rows.</summary>
internal sealed record HeadInput(FeatureOrigins Origins, HeadRow[] Rows);

/// <summary>A recording's epochs, or its one pooled vector, with the time of each. A recording without an answer has none.</summary>
internal sealed record HeadRow(float[][] Epochs, EpochSpan[] Spans);

/// <summary>When an epoch begins, and how long it lasts. The length is 0 in a table of features.</summary>
internal readonly record struct EpochSpan(double OnsetSeconds, double Seconds);
