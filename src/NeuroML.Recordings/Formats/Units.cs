namespace NeuroML.Recordings;

internal static class Units
{
    /// <summary>Returns the microvolts in one of <paramref name="unit"/>, or null if it is not a voltage.</summary>
    public static double? Microvolts(string? unit)
    {
        string text = (unit ?? "")
            .Trim()
            .ToLowerInvariant()
            .Replace("volts", "v", StringComparison.Ordinal)
            .Replace("volt", "v", StringComparison.Ordinal);
        return text switch
        {
            "v" => 1e6,
            "mv" or "milliv" => 1e3,
            "uv" or "microv" or "muv" => 1,
            "nv" or "nanov" => 1e-3,

            // The micro sign, in whichever code page and however mangled, is the only prefix outside ASCII.
            [_, .., 'v'] when text.Length <= 4 && !char.IsAsciiLetterOrDigit(text[0]) && text[0] is not ('/' or '%') => 1,
            _ => null,
        };
    }

    public static bool IsBlank(string? unit) =>
        (unit ?? "").Trim().ToLowerInvariant() is "" or "n/a" or "-" or "?" or "none" or "unknown" or "a.u." or "au";
}
