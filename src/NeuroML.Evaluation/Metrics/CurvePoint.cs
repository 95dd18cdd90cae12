namespace NeuroML.Evaluation;

/// <summary>A point of a curve, with its 95% band from 1,000 resamples.</summary>
/// <param name="X">Across.</param>
/// <param name="Y">Up.</param>
public sealed record CurvePoint(double X, Estimate Y);
