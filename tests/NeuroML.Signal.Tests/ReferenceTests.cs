using System.Numerics;
using System.Text.Json.Nodes;

namespace NeuroML.Signal.Tests;

/// <summary>Agreement with SciPy and MNE. The signals are about 100 µV, at which a float is exact to 0.00001 µV.</summary>
public sealed class ReferenceTests
{
    private const int Length = 1500;
    private const double RecursiveMicrovolts = 2e-5;
    private const double ConvolvedMicrovolts = 2e-4;

    private static readonly JsonNode Reference = Repository.Reference("signal");

    public static TheoryData<int> Cases(string kind) => [.. Enumerable.Range(0, Reference[kind]!.AsArray().Count)];

    [Theory]
    [MemberData(nameof(Cases), "butterworth")]
    public void Butterworth_agrees_with_sosfiltfilt(int index)
    {
        JsonNode expected = Reference["butterworth"]![index]!;
        float[] signal = Signals.Mixture(Length, (double)expected["rate"]!);
        IirDesign
            .Butterworth((int)expected["order"]!, (double?)expected["low"], (double?)expected["high"], (double)expected["rate"]!)
            .ApplyZeroPhase(signal, 1);
        AssertProbe(expected, signal, RecursiveMicrovolts);
    }

    [Theory]
    [MemberData(nameof(Cases), "notch")]
    public void Notch_agrees_with_iirnotch(int index)
    {
        JsonNode expected = Reference["notch"]![index]!;
        float[] signal = Signals.Mixture(Length, (double)expected["rate"]!);
        IirDesign.Notch((double)expected["hz"]!, (double)expected["quality"]!, (double)expected["rate"]!).ApplyZeroPhase(signal, 1);
        AssertProbe(expected, signal, RecursiveMicrovolts);
    }

    [Theory]
    [MemberData(nameof(Cases), "fir")]
    public void Fir_agrees_with_firwin(int index)
    {
        JsonNode expected = Reference["fir"]![index]!;
        float[] signal = Signals.Mixture(Length, (double)expected["rate"]!);
        FirFilter filter = FirDesign.BandPass((double?)expected["low"], (double?)expected["high"], (double)expected["rate"]!);
        filter.ApplyZeroPhase(signal, 1);
        Assert.Equal((int)expected["taps"]!, filter.Length);
        AssertProbe(expected, signal, ConvolvedMicrovolts);
    }

    [Theory]
    [MemberData(nameof(Cases), "resample")]
    public void Resampling_agrees_with_resample_poly(int index)
    {
        JsonNode expected = Reference["resample"]![index]!;
        double from = (double)expected["from"]!;
        double to = (double)expected["to"]!;
        AssertProbe(expected, new Resampler(from, to).Apply(Signals.Mixture(Length, from), 1), ConvolvedMicrovolts);
    }

    [Theory]
    [MemberData(nameof(Cases), "welch")]
    public void Welch_agrees_with_SciPy(int index)
    {
        JsonNode expected = Reference["welch"]![index]!;
        float[] density = new Welch((double)expected["rate"]!, (double)expected["seconds"]!, hamming: (bool)expected["hamming"]!).Estimate(
            Signals.Mixture(Length, (double)expected["rate"]!),
            1
        );
        AssertProbe(expected, density, 0, relative: 1e-4);
        Assert.Equal(1, density.Sum(value => (double)value) / (double)expected["total"]!, 1e-5);
    }

    [Fact]
    public void Spherical_splines_agree_with_MNE()
    {
        Vector3[] places =
        [
            .. Reference["spline"]!["places"].Numbers().Chunk(3).Select(at => new Vector3((float)at[0], (float)at[1], (float)at[2])),
        ];
        float[] filled = new SphericalSpline(places[..10], places[10..]).Apply([.. Signals.Noise(30, 6).Select(value => 50 * value)]);
        Signals.AssertNear(Reference["spline"]!["values"].Numbers(), filled, 1e-3);
    }

    internal static void AssertProbe(JsonNode expected, float[] actual, double absolute, double relative = 0)
    {
        Assert.Equal((int)expected["length"]!, actual.Length);
        Signals.AssertNear(
            expected["values"].Numbers(),
            actual.Where((_, i) => i < 6 || i >= actual.Length - 6 || i % 37 == 0),
            absolute,
            relative
        );
    }
}
