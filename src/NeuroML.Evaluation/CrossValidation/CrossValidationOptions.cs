namespace NeuroML.Evaluation;

/// <summary>How subjects are split: into repeated folds, unless one of the other ways is set. A subject is never on both sides.</summary>
public sealed record CrossValidationOptions
{
    internal const int UsualFolds = 5;
    internal const int UsualRepeats = 3;

    /// <summary>From 2 to the number of subjects. Null, the default, is 5.</summary>
    public int? Folds { get; init; }

    /// <summary>How often the subjects are dealt anew, from 1 to 1,000. Null, the default, is 3.</summary>
    public int? Repeats { get; init; }

    /// <summary>A column, such as <c>subject</c> or <c>site</c>. Each of its values is tested in turn.</summary>
    public string? LeaveOneOut { get; init; }

    /// <summary>Tests once, on this share of each class's subjects, from 0.05 to 0.95.</summary>
    public double? HoldOutShare { get; init; }

    /// <summary>Tests once, on the rows that have this value in this column.</summary>
    public (string Column, string Value)? HoldOutWhere { get; init; }

    /// <summary>Keys, text, numbers or flags. The default is <c>Label</c>.</summary>
    public string LabelColumnName { get; init; } = ColumnNames.Label;

    /// <summary>The default is <c>Subject</c>. Null states that every row is another person.</summary>
    public string? SubjectColumnName { get; init; } = ColumnNames.Subject;

    internal bool IsFolds => LeaveOneOut is null && HoldOutShare is null && HoldOutWhere is null;

    internal void Check()
    {
        string? fault =
            Folds < 2 ? Say($"`folds` must be at least 2, and is {Folds}.")
            : Repeats is < 1 or > 1000 ? Say($"`repeats` must be from 1 to 1,000, and is {Repeats}.")
            : HoldOutShare is not (null or (>= 0.05 and <= 0.95))
                ? Say($"The share to hold out must be from 0.05 to 0.95, and is {HoldOutShare}.")
            : new object?[] { Folds ?? Repeats, LeaveOneOut, HoldOutShare, HoldOutWhere }.Count(way => way is not null) > 1
                ? "Choose one way to split: folds and repeats, leaving one out, or a hold-out."
            : null;
        if (fault is not null)
        {
            throw new InvalidInputException(fault);
        }
    }
}
