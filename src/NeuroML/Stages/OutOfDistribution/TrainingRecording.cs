namespace NeuroML;

/// <summary>One row that a model learns from.</summary>
/// <param name="Features">Epochs × features.</param>
/// <param name="Label">Its class, or empty.</param>
/// <param name="Subject">Whose it is. Empty stands for a subject with no other row.</param>
/// <param name="Notes">What the stages said of it.</param>
internal sealed record TrainingRecording(float[] Features, string Label, string Subject, RowNotes Notes);
