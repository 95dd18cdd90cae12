namespace NeuroML;

/// <summary>Reads and changes the family in names of the form <c>Channel.family[.detail]</c>.</summary>
/// <param name="channels">The signal's channels, whose names may themselves hold a dot.</param>
internal sealed class FeatureNames(IEnumerable<string> channels)
{
    private readonly string[] _dottedChannels = [.. channels.Where(name => name.Contains('.')).OrderByDescending(name => name.Length)];

    public static bool IsFamily(ReadOnlySpan<char> text)
    {
        foreach (char letter in text)
        {
            if (!char.IsLetterOrDigit(letter) && letter != '-')
            {
                return false;
            }
        }

        return text.Length > 0 && char.IsLetter(text[0]);
    }

    /// <summary>Returns the family of a feature, or null if its name has another form.</summary>
    public string? FamilyOf(string feature)
    {
        int dot = DotAfterChannels(feature);
        if (dot < 0)
        {
            return null;
        }

        ReadOnlySpan<char> rest = feature.AsSpan(dot + 1);
        ReadOnlySpan<char> family = rest.Contains('.') ? rest[..rest.IndexOf('.')] : rest;
        return IsFamily(family) ? family.ToString() : null;
    }

    /// <summary>Returns a feature's name with another family first. Its former family becomes a detail.</summary>
    public string InFamily(string feature, string family)
    {
        if (FamilyOf(feature) == family)
        {
            return feature;
        }

        int dot = DotAfterChannels(feature);
        return dot < 0 ? $"{feature}.{family}" : feature.Insert(dot, $".{family}");
    }

    private int DotAfterChannels(string feature)
    {
        // Dotted channel names are masked at the same length, so that the index still applies to the real name.
        foreach (string channel in _dottedChannels)
        {
            feature = feature.Replace(channel, new string('_', channel.Length), StringComparison.Ordinal);
        }

        return feature.IndexOf('.');
    }
}
