namespace NeuroML.Evaluation;

/// <summary>How subjects are dealt into folds.</summary>
public sealed record CrossValidationOptions
{
    /// <summary>From 2 to the number of subjects. The default is 5.</summary>
    public int Folds { get; init; } = 5;

    /// <summary>How often the subjects are dealt anew, from 1 to 1,000. The default is 3.</summary>
    public int Repeats { get; init; } = 3;

    /// <summary>Keys, text, numbers or flags. The default is <c>Label</c>.</summary>
    public string LabelColumnName { get; init; } = ColumnNames.Label;

    /// <summary>The default is <c>Subject</c>. Null states that every row is another person.</summary>
    public string? SubjectColumnName { get; init; } = ColumnNames.Subject;

    internal void Check()
    {
        if (Folds < 2 || Repeats is < 1 or > 1000)
        {
            throw new InvalidInputException(Folds < 2
                ? Say($"`folds` must be at least 2, and is {Folds}.")
                : Say($"`repeats` must be from 1 to 1,000, and is {Repeats}."));
        }
    }
}
