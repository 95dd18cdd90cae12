using System.Text.RegularExpressions;

namespace NeuroML.Recordings;

/// <summary>Knows the annotations by which programs mark joins, filled gaps and spans that should not be used.</summary>
internal static partial class AnnotationTexts
{
    /// <summary>Covers the samples with which <see cref="EdfWriter"/> fills up a record.</summary>
    public const string Padding = "BAD_padding";

    /// <summary>Stands where two segments meet in a written file. MNE does not filter across it.</summary>
    public const string FilterJoin = "EDGE join";

    /// <summary>Stands beside <see cref="FilterJoin"/>. MNE drops an epoch that would reach across it.</summary>
    public const string EpochJoin = "BAD join";

    // BrainVision puts a marker's type before its text, and writers of that format file other programs' annotations as comments.
    private const string MarkerType = "((Comment|Stimulus|Marker)/)?";
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    /// <summary>Whether <see cref="EdfWriter"/> added it to describe the segments. It is no event of the recording.</summary>
    public static bool DescribesSegments(string text) => text is Padding or FilterJoin or EpochJoin;

    /// <summary>Whether the samples on its two sides were not recorded one after the other.</summary>
    public static bool IsJoin(string text) => Join().IsMatch(text);

    /// <summary>Whether the samples under it only fill time in which nothing was recorded.</summary>
    public static bool IsGap(string text) => Gap().IsMatch(text);

    /// <summary>Whether it marks a span as bad. As in MNE, that is any text that begins with <c>bad</c>.</summary>
    public static bool IsBad(string text) => Bad().IsMatch(text) && !IsJoin(text) && !IsGap(text);

    [GeneratedRegex(
        $@"^\s*{MarkerType}(((EDGE|BAD)[ _-]?)?boundary|(EDGE|BAD) join|EDGE|discontinuity|recording (paused|resumed)"
            + @"|(New Segment|DC Correction|boundary)(/.*)?)\s*$",
        AnyCase
    )]
    private static partial Regex Join();

    [GeneratedRegex($@"^\s*{MarkerType}(BAD_ACQ_SKIP|{Padding})\s*$", AnyCase)]
    private static partial Regex Gap();

    [GeneratedRegex($@"^\s*{MarkerType}bad", AnyCase)]
    private static partial Regex Bad();
}
