namespace NeuroML;

/// <summary>The columns and annotations that stages pass to each other. docs/library.md describes them.</summary>
internal static class ColumnNames
{
    public const string Samples = "Samples", SampleRate = "SampleRate", Channels = "Channels";
    public const string SegmentStarts = "SegmentStarts", SegmentOnsets = "SegmentOnsets", SignalKey = "SignalKey";
    public const string Subject = "Subject", Label = "Label", File = "File", Weight = "Weight", Metadata = "Metadata", Partner = "Partner";
    public const string Epochs = "Epochs", RejectedEpochs = "RejectedEpochs", EpochFeatures = "EpochFeatures", Features = "Features";
    public const string Auxiliary = "Auxiliary", AuxiliaryChannels = "AuxiliaryChannels", Quality = "Quality";
    public const string Values = "Values", Names = "Names";
    public const string Status = "Status", Warnings = "Warnings", Notices = "Notices";
    public const string Score = "Score", PredictedLabel = "PredictedLabel", Answer = "Answer", Classes = "Classes";

    public const string SlotNames = "SlotNames", KeyValues = "KeyValues";

    /// <summary>Prefixes of the layout annotations on <see cref="Samples"/>: what every row has, and what a cohort's rows should be brought to.</summary>
    public const string Conformed = "Eeg.", Settled = "Cohort.";

    public const string FromStage = "Eeg.FromStage", IsEpoched = "Eeg.IsEpoched";

    public static IReadOnlyList<string> All { get; } =
    [
        Samples, SampleRate, Channels, SegmentStarts, SegmentOnsets, SignalKey, Subject, Label, File, Epochs, RejectedEpochs, EpochFeatures,
        Features, Status, Warnings, Notices, Score, PredictedLabel, Answer, Classes, Values, Names, Auxiliary, AuxiliaryChannels, Quality,
        Metadata, Partner,
    ];
}
