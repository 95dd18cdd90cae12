namespace NeuroML;

/// <summary>One row that a model learns from.</summary>
/// <param name="Features">The row's features, as epochs × features.</param>
/// <param name="Label">The row's class. It is empty if the row has none.</param>
/// <param name="Subject">The row's subject. An empty text stands for a subject with no other row.</param>
/// <param name="Notes">The notes that the stages recorded for the row.</param>
internal sealed record TrainingRecording(float[] Features, string Label, string Subject, RowNotes Notes);
