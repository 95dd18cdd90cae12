using System.Text.RegularExpressions;

namespace NeuroML.Recordings;

/// <summary>Recognises subjects' ids as archives and spreadsheets write them.</summary>
internal static partial class SubjectIds
{
    /// <summary>
    /// Returns the subject that a file's name gives, or null. BIDS names begin with <c>sub-…</c>, and those of the TUH corpora are
    /// <c>PERSON_sNNN_tNNN</c>, for a session and a part of it.
    /// </summary>
    public static string? InFileName(string path)
    {
        string name = path.Split('/', '\\')[^1];
        if (BidsName.Of(name)["sub"] is { } id)
        {
            return $"sub-{id}";
        }

        return Tuh().Match(name) is { Success: true } match ? match.Groups[1].Value : null;
    }

    /// <summary>
    /// Returns the text that all spellings of one subject share. pandas turns <c>7</c> into <c>7.0</c>, but <c>007</c> is someone else.
    /// </summary>
    public static string Key(string subject) => WholeNumber().Replace(subject, "$1").ToUpperInvariant();

    [GeneratedRegex("^([A-Z0-9]+)_s[0-9]{2,3}_[ta][0-9]{2,3}(?![0-9])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Tuh();

    [GeneratedRegex("^([0-9]+)[.,]0{1,2}$")]
    private static partial Regex WholeNumber();
}
