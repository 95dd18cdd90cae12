using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace NeuroML.Recordings;

/// <summary>Takes labels as one if they differ only in case, or are the same number, as <c>1</c> and <c>1.0</c> are.</summary>
internal sealed partial class LabelComparer : IEqualityComparer<string?>
{
    public static LabelComparer Instance { get; } = new();

    /// <summary>Returns the text that all spellings of one label share.</summary>
    public static string Key(string label)
    {
        // Compatibility forms are the full-width digits and letters of East Asian keyboards.
        string plain = Table.Clean(label).Normalize(NormalizationForm.FormKC).Replace('−', '-');
        if (
            Number().IsMatch(plain)
            && decimal.TryParse(plain.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
        )
        {
            return value.ToString("G29", CultureInfo.InvariantCulture);
        }

        return plain.ToUpperInvariant();
    }

    public bool Equals(string? x, string? y) => x is null || y is null ? x == y : Key(x) == Key(y);

    public int GetHashCode(string? obj) => obj is null ? 0 : Key(obj).GetHashCode(StringComparison.Ordinal);

    // A comma before three digits may mark thousands. An exponent needs its sign, since 1E2 is more likely a code than 100.
    [GeneratedRegex("^[-+]?[0-9]{1,20}(\\.[0-9]*|,[0-9]{1,2}|,[0-9]{4,})?([eE][-+][0-9]{1,2})?$")]
    private static partial Regex Number();
}
