namespace NeuroML;

/// <summary>How one network's training went.</summary>
/// <param name="Network">Its name.</param>
/// <param name="Epochs">Each pass over the training rows.</param>
/// <param name="Kept">The number of the epoch whose weights were kept.</param>
public sealed record LearningCurve(string Network, IReadOnlyList<LearningEpoch> Epochs, int Kept);
