namespace NeuroML;

/// <summary>What a pipeline's stages made of one recording.</summary>
/// <param name="Entry">The cohort's row.</param>
/// <param name="Status"><c>ok</c>, or <c>no answer: </c> and the reason.</param>
/// <param name="Epochs">The epochs that were kept.</param>
/// <param name="RejectedEpochs">How many more were cut.</param>
/// <param name="Warnings">Reasons to trust it less, each as <c>stage: message</c>.</param>
/// <param name="Notices">What was done as a matter of course, in the same form.</param>
/// <param name="Values">Epochs × features; empty for no answer.</param>
/// <param name="Quality">What cleaning repaired, removed and rejected.</param>
public sealed record RecordingFeatures(
    CohortEntry Entry,
    string Status,
    IReadOnlyList<Epoch> Epochs,
    int RejectedEpochs,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<string> Notices,
    ReadOnlyMemory<float> Values,
    QualityRecord Quality
);
