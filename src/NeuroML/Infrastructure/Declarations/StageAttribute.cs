namespace NeuroML;

/// <summary>
/// Declares a stage. From this and its <see cref="OptionAttribute"/>s it appears in pipeline files, their schema and saved models.
/// </summary>
/// <param name="id">The stage's name, in lower case with hyphens. Saved models refer to it, so it must never change.</param>
/// <param name="summary">One sentence that describes the stage to users.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class StageAttribute(string id, string summary) : Attribute
{
    /// <summary>The stage's name in pipeline files and saved models.</summary>
    public string Id { get; } = id;

    /// <summary>One sentence that describes the stage to users.</summary>
    public string Summary { get; } = summary;

    /// <summary>Raise it when the same options give another result, so that cached results are not used. The default is 1.</summary>
    public int Version { get; set; } = 1;
}
