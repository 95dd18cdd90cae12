using MathNet.Numerics.Statistics;
using NeuroML.Signal;

namespace NeuroML.Evaluation;

/// <summary>Tests the traces that equipment and filters leave in the samples.</summary>
/// <remarks>
/// A disease changes the spectrum too, and must not be called a confound. So a difference in power counts only if it is large, and has the
/// shape that a gain or a filter gives it: all bands alike, or one end of the spectrum against both its neighbour and the middle.
/// </remarks>
internal sealed class SignalConfounds(Cohort cohort, RawSurvey[] surveys, SubjectComparison classes)
{
    private const double LeastGainDb = 1.5;
    private const int LeastBands = 4;
    private const double LeastFilterDb = 4;
    private const double LeastNotchDb = 3;
    private const double LeastCutOffRatio = 1.12;
    private const string LowPass = "low-pass";

    private static readonly Func<AcquisitionProfile, double>[] Bands =
    [
        profile => profile.DeltaDb,
        profile => profile.ThetaDb,
        profile => profile.AlphaDb,
        profile => profile.LowBetaDb,
        profile => profile.HighBetaDb,
        profile => profile.GammaDb,
    ];

    private readonly double[] _usualLevels = Array.ConvertAll(Bands, band =>
        surveys.Select(survey => survey.Profile).OfType<AcquisitionProfile>().Select(band).Where(double.IsFinite).Median()
    );

    public IEnumerable<Suspect?> Test()
    {
        const string BelowMains = $"{Confounds.Technical} Low-pass below the mains, and see whether the score holds.";
        const string Muscle = "The classes may have been filtered differently, or differ in muscle tension.";
        yield return classes.Categories(
            "The mains frequency",
            Category(profile => float.IsNaN(profile.MainsHz) ? null : Say($"{profile.MainsHz} Hz")),
            $"The classes were probably recorded at different sites. {Confounds.Technical} A notch leaves other traces of a site in place.",
            namesValues: true
        );
        yield return classes.Numbers("Mains noise", Number(profile => profile.MainsDb), Decibels, BelowMains);
        yield return Notch("A notch filter at 50 Hz", profile => profile.Notch50Db, BelowMains);
        yield return Notch("A notch filter at 60 Hz", profile => profile.Notch60Db, BelowMains);
        yield return CutOff();
        Suspect? top = EndOfSpectrum(
            "The power at 35 to 45 Hz, which a low-pass filter sets,",
            profile => profile.GammaDb,
            profile => profile.HighBetaDb,
            $"{Muscle} Low-pass at 30 Hz, and see whether the score holds."
        );
        yield return top is null ? null : top with { Cause = LowPass };
        yield return EndOfSpectrum(
            "The power below 0.5 Hz, which a high-pass filter sets,",
            profile => profile.DriftDb,
            profile => profile.DeltaDb,
            "The classes may have been filtered differently, or differ in drift. High-pass at 2 Hz, and see whether the score holds."
        );
        yield return Gain();
        yield return classes.Categories(
            "The reference",
            Category(profile => profile.IsAverageReferenced ? "the average" : "another"),
            $"{Confounds.Technical} Re-reference all to the average, and see whether the score holds.",
            namesValues: true
        );
        yield return classes.Numbers("The number of flat channels", Number(profile => profile.FlatChannels), null, Confounds.Technical);
    }

    private static string Decibels(double value) => Say($"{value:0.0} dB");

    // How far a recording's median band lies above the cohort's usual level of that band. One strong rhythm does not move it.
    private double Middle(AcquisitionProfile profile) =>
        Bands.Select((band, i) => band(profile) - _usualLevels[i]).Where(double.IsFinite).Median();

    private Suspect? Notch(string name, Func<AcquisitionProfile, double> depth, string advice)
    {
        if (classes.Numbers(name, Number(depth), null, advice) is not { } suspect)
        {
            return null;
        }

        return suspect with { IsMaterial = Math.Abs(Excess(suspect, depth)) >= LeastNotchDb };
    }

    private Suspect? CutOff()
    {
        // The model sees nothing above the cohort's Nyquist frequency. Just below it lie the anti-alias filters.
        double highestHz = Math.Floor(0.9 * cohort.SampleRate / 2);
        double LogCutOff(AcquisitionProfile profile) => Math.Log(Math.Min(profile.CutOffHz, highestHz));
        string Format(double log) => log < Math.Log(highestHz) - 1e-9 ? Say($"a steep fall by {Math.Exp(log):0} Hz") : "no steep fall";
        string advice = $"{Confounds.Technical} Low-pass all well below the earlier fall, and see whether the score holds.";
        if (classes.Numbers("A low-pass filter", Number(LogCutOff), Format, advice) is not { } suspect)
        {
            return null;
        }

        return suspect with { IsMaterial = Math.Abs(Excess(suspect, LogCutOff)) >= Math.Log(LeastCutOffRatio), Cause = LowPass };
    }

    private Suspect? EndOfSpectrum(
        string name,
        Func<AcquisitionProfile, double> end,
        Func<AcquisitionProfile, double> neighbour,
        string advice
    )
    {
        double OverNeighbour(AcquisitionProfile profile) => end(profile) - neighbour(profile);
        if (classes.Numbers(name, Number(OverNeighbour), null, advice) is not { } suspect)
        {
            return null;
        }

        double excess = Excess(suspect, OverNeighbour);
        double overMiddle = Math.Sign(double.IsNaN(excess) ? 0 : excess) * Excess(suspect, profile => end(profile) - Middle(profile));
        return suspect with
        {
            IsMaterial = Math.Min(Math.Abs(excess), overMiddle) >= LeastFilterDb,
            Detail = $"{Decibels(Math.Abs(excess))} {(excess > 0 ? "more" : "less")}, relative to the next band",
        };
    }

    private Suspect? Gain()
    {
        const string Advice =
            "Power differs alike at all frequencies, as it does between amplifiers or units. "
            + "Use relative power, and see whether the score holds.";
        if (classes.Numbers("The gain, or overall amplitude,", Number(Middle), null, Advice) is not { } suspect)
        {
            return null;
        }

        double[] excesses = [.. Bands.Select(band => Excess(suspect, band)).Where(double.IsFinite)];
        if (excesses.Length < LeastBands)
        {
            return null;
        }

        // A disease may offset the gain in one band.
        double gainDb = excesses.Median();
        double least = Math.Max(LeastGainDb, Math.Abs(gainDb) / 2);
        return suspect with
        {
            IsMaterial = excesses.Count(excess => Math.Sign(gainDb) * excess < least) <= 1,
            Detail = Say($"{Math.Pow(10, gainDb / 20):G3} times as large"),
        };
    }

    private double Excess(Suspect suspect, Func<AcquisitionProfile, double> value) =>
        classes.Excess(suspect.Association.Class, Number(value));

    private Func<int, double?> Number(Func<AcquisitionProfile, double> value) =>
        row => surveys[row].Profile is { } profile ? value(profile) : null;

    private Func<int, string?> Category(Func<AcquisitionProfile, string?> value) =>
        row => surveys[row].Profile is { } profile ? value(profile) : null;
}
