namespace NeuroML.Recordings;

/// <summary>Makes a labelled span of each annotation or event that has a certain text.</summary>
/// <remarks>An annotation without a duration lasts until the next one that has a label, or to the end of the recording.</remarks>
/// <param name="Text">The annotation's text, in any case. A <c>*</c> stands for any characters.</param>
/// <param name="Label">The class of its spans. The default is the annotation's own text.</param>
/// <param name="UntilText">The annotation that ends the span, where its beginning and its end are marked apart.</param>
public sealed record AnnotationLabel(string Text, string? Label = null, string? UntilText = null)
{
    internal IEnumerable<string> Patterns => UntilText is null ? [Text] : [Text, UntilText];

    /// <summary>Returns whether a text fits a pattern. The code <c>1</c> fits <c>1.0</c> too.</summary>
    internal static bool Matches(string pattern, string text) =>
        Wildcard.Matches(Table.Clean(pattern), text) || Wildcard.Matches(LabelComparer.Key(pattern), LabelComparer.Key(text));
}
