namespace NeuroML;

/// <summary>
/// Declares a property as a stage's option; its initial value is the default. It may be a number, a flag, text, an enum, or a list of
/// those. A stage's result must depend on its options and its input alone, since results are cached by them.
/// </summary>
/// <param name="key">The option's name in pipeline files, in lower case with hyphens.</param>
/// <param name="summary">One sentence that describes the option to users.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class OptionAttribute(string key, string summary) : Attribute
{
    /// <summary>The option's name in pipeline files.</summary>
    public string Key { get; } = key;

    /// <summary>One sentence that describes the option to users.</summary>
    public string Summary { get; } = summary;

    /// <summary>The lowest number allowed.</summary>
    public double Min { get; set; } = double.NegativeInfinity;

    /// <summary>The highest number allowed.</summary>
    public double Max { get; set; } = double.PositiveInfinity;

    /// <summary>Whether its value may follow the stage's name directly, as in <c>epoch: 5</c>.</summary>
    public bool IsMain { get; set; }
}
