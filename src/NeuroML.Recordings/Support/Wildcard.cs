using System.IO.Enumeration;

namespace NeuroML.Recordings;

/// <summary>Matches users' patterns for the names of features and annotations.</summary>
internal static class Wildcard
{
    /// <summary>Returns whether a text fits a pattern, in any case. Only <c>*</c> is special, and stands for any characters.</summary>
    public static bool Matches(string pattern, string text) =>
        FileSystemName.MatchesSimpleExpression(
            pattern.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("?", @"\?", StringComparison.Ordinal),
            text
        );
}
