namespace NeuroML.Evaluation;

/// <summary>How subjects are split: into repeated folds, unless one of the other ways is set. A subject is never on both sides.</summary>
public sealed record CrossValidationOptions
{
    internal const int DefaultFolds = 5;
    internal const int DefaultRepeats = 3;

    private const int MaxRepeats = 1000;
    private const double MinHoldOutShare = 0.05;
    private const double MaxHoldOutShare = 0.95;

    /// <summary>The number of folds, from 2 to the number of subjects. Null, the default, is 5.</summary>
    public int? Folds { get; init; }

    /// <summary>How often the subjects are assigned to folds anew, from 1 to 1,000. Null, the default, is 3.</summary>
    public int? Repeats { get; init; }

    /// <summary>A column, such as <c>subject</c> or <c>site</c>. Each of its values is tested in turn.</summary>
    public string? LeaveOneOut { get; init; }

    /// <summary>Tests once, on this share of each class's subjects, from 0.05 to 0.95.</summary>
    public double? HoldOutShare { get; init; }

    /// <summary>Tests once, on the rows that have this value in this column.</summary>
    public (string Column, string Value)? HoldOutWhere { get; init; }

    /// <summary>The column of the labels, which may be keys, text, numbers or flags. The default is <c>Label</c>.</summary>
    public string LabelColumnName { get; init; } = ColumnNames.Label;

    /// <summary>The column that tells people apart, by default <c>Subject</c>. Null states that every row is another person.</summary>
    public string? SubjectColumnName { get; init; } = ColumnNames.Subject;

    internal bool IsFolds => LeaveOneOut is null && HoldOutShare is null && HoldOutWhere is null;

    internal void Validate()
    {
        if (Folds < 2)
        {
            throw new InvalidInputException(Say($"`folds` must be at least 2, and is {Folds}."));
        }

        if (Repeats is < 1 or > MaxRepeats)
        {
            throw new InvalidInputException(Say($"`repeats` must be from 1 to {MaxRepeats:N0}, and is {Repeats}."));
        }

        if (HoldOutShare is not (null or (>= MinHoldOutShare and <= MaxHoldOutShare)))
        {
            throw new InvalidInputException(
                Say($"The share to hold out must be from {MinHoldOutShare} to {MaxHoldOutShare}, and is {HoldOutShare}.")
            );
        }

        object?[] ways = [Folds ?? Repeats, LeaveOneOut, HoldOutShare, HoldOutWhere];
        if (ways.Count(way => way is not null) > 1)
        {
            throw new InvalidInputException("Choose one way to split: folds and repeats, leaving one out, or a hold-out.");
        }
    }
}
