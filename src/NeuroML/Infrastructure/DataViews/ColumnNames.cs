namespace NeuroML;

/// <summary>The columns and annotations that stages pass to each other. docs/library.md describes them.</summary>
internal static class ColumnNames
{
    public const string Samples = "Samples";
    public const string SampleRate = "SampleRate";
    public const string Channels = "Channels";
    public const string SegmentStarts = "SegmentStarts";
    public const string SegmentOnsets = "SegmentOnsets";
    public const string SignalKey = "SignalKey";
    public const string Subject = "Subject";
    public const string Label = "Label";
    public const string File = "File";
    public const string Weight = "Weight";
    public const string Metadata = "Metadata";
    public const string Partner = "Partner";
    public const string Epochs = "Epochs";
    public const string RejectedEpochs = "RejectedEpochs";
    public const string EpochFeatures = "EpochFeatures";
    public const string Features = "Features";
    public const string Auxiliary = "Auxiliary";
    public const string AuxiliaryChannels = "AuxiliaryChannels";
    public const string BadSpans = "BadSpans";
    public const string Quality = "Quality";
    public const string SignalSummary = "SignalSummary";
    public const string Values = "Values";
    public const string Names = "Names";
    public const string Status = "Status";
    public const string Warnings = "Warnings";
    public const string Notices = "Notices";
    public const string Score = "Score";
    public const string PredictedLabel = "PredictedLabel";
    public const string Answer = "Answer";
    public const string Classes = "Classes";
    public const string LabelKey = "LabelKey";
    public const string LabelValue = "LabelValue";
    public const string ScoreLow = "ScoreLow";
    public const string ScoreHigh = "ScoreHigh";
    public const string Probability = "Probability";

    public const string SlotNames = "SlotNames";
    public const string KeyValues = "KeyValues";

    /// <summary>
    /// Prefixes of the layout annotations on <see cref="Samples"/>: what every row has, and what a cohort's rows should be brought to.
    /// </summary>
    public const string Conformed = "Eeg.";
    public const string Settled = "Cohort.";

    public const string FromStage = "Eeg.FromStage";
    public const string IsEpoched = "Eeg.IsEpoched";

    /// <summary>The prefix of an annotation on <see cref="Score"/>. The rest of its name is that of the label column.</summary>
    public const string LearnedFrom = "Eeg.LearnedFrom.";

    public static IReadOnlyList<string> All { get; } =
    [
        Samples,
        SampleRate,
        Channels,
        SegmentStarts,
        SegmentOnsets,
        SignalKey,
        Subject,
        Label,
        File,
        Epochs,
        RejectedEpochs,
        EpochFeatures,
        Features,
        Status,
        Warnings,
        Notices,
        Score,
        PredictedLabel,
        Answer,
        Classes,
        Values,
        Names,
        Auxiliary,
        AuxiliaryChannels,
        BadSpans,
        Quality,
        SignalSummary,
        Metadata,
        Partner,
    ];
}
