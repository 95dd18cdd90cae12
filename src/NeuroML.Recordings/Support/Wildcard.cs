using System.IO.Enumeration;

namespace NeuroML.Recordings;

internal static class Wildcard
{
    /// <summary>Case is disregarded, <c>*</c> stands for any characters, and nothing else is special.</summary>
    public static bool Matches(string pattern, string text) =>
        FileSystemName.MatchesSimpleExpression(
            pattern.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("?", @"\?", StringComparison.Ordinal),
            text
        );
}
