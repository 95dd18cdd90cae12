namespace NeuroML.Cli;

/// <summary>What one model, named by its path, says of one recording.</summary>
internal sealed record Answer(CohortEntry Entry, string Model, bool ModelIsSimulated, EegPrediction Prediction);
