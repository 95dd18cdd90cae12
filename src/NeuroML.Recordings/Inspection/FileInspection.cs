using System.Text.Json.Nodes;
using NeuroML.Signal;

namespace NeuroML.Recordings;

/// <summary>What is in a recording, and what is wrong with it. It reads every sample, a block at a time.</summary>
public sealed class FileInspection
{
    // Scalp EEG spreads by tens of microvolts, and by thousands with the drift of a DC amplifier.
    private const double LeastMicrovolts = 0.1;
    private const double MostMicrovolts = 100_000;

    // A few clipped blinks are common, and cleaning deals with them.
    private const double MostClippedShare = 0.01;

    // Stands in while a file's rate is unknown.
    private const double UsualRate = 250;

    /// <summary>Reads the file.</summary>
    /// <exception cref="InvalidInputException">Its samples cannot be read.</exception>
    public FileInspection(RecordingFile file)
    {
        File = file;
        Tally[] tallies = [.. file.Channels.Select(_ => new Tally())];
        ConstantRuns[] runs = [.. file.Channels.Select(channel => Padding.Follow(channel.SampleRate ?? UsualRate))];
        (double Gain, double Zero)[] scales = file.Scan(
            (channel, samples) =>
            {
                tallies[channel].Add(samples);
                if (IsUsed(file.Channels[channel]))
                {
                    runs[channel].Add(samples);
                }
            }
        );
        foreach ((Tally tally, (double gain, double zero)) in tallies.Zip(scales))
        {
            tally.Scale(gain, zero);
        }

        Channels = [.. file.Channels.Zip(tallies, (channel, tally) => new ChannelSummary(channel, tally.Mean, tally.Std))];
        SignalWarnings =
        [
            .. Judge([.. file.Channels.Zip(tallies).Where(pair => IsUsed(pair.First))]),
            .. JudgeRuns(file, [.. file.Channels.Zip(runs.Select(channel => channel.Finish())).Where(pair => IsUsed(pair.First))]),
        ];
    }

    /// <summary>The header.</summary>
    public RecordingFile File { get; }

    /// <summary>Every channel, in the file's order.</summary>
    public IReadOnlyList<ChannelSummary> Channels { get; }

    /// <summary>Why it is not usable, if it is not; then what is odd about its header and its samples.</summary>
    public IReadOnlyList<string> Warnings => [.. File.Problem is null ? [] : new[] { File.Problem }, .. File.Warnings, .. SignalWarnings];

    internal IReadOnlyList<string> SignalWarnings { get; }

    /// <summary>As <c>neuroml inspect FILE --json</c> prints it. It holds no name or birth date from the header.</summary>
    public string ToJson() =>
        JsonText.Of(
            new JsonObject
            {
                ["file"] = File.Path,
                ["format"] = File.Format,
                ["simulated"] = File.IsSimulated,
                ["usable"] = File.Problem is null,
                ["sample_rate"] = File.SampleRate,
                ["samples"] = File.Length,
                ["reference"] = File.Reference,
                ["segments"] = JsonText.Array(
                    File.Segments.Select(segment => new JsonObject
                    {
                        ["onset"] = JsonText.Number(segment.OnsetSeconds),
                        ["duration"] = JsonText.Number(segment.Seconds),
                    })
                ),
                ["channels"] = JsonText.Array(
                    Channels.Select(summary => new JsonObject
                    {
                        ["label"] = summary.Channel.Label,
                        ["name"] = summary.Channel.Name,
                        ["type"] = summary.Channel.Type.ToString().ToLowerInvariant(),
                        ["sample_rate"] = summary.Channel.SampleRate,
                        ["mean"] = JsonText.Number(summary.Mean),
                        ["std"] = JsonText.Number(summary.Std),
                        ["bad"] = summary.Channel.IsBad,
                    })
                ),
                ["annotations"] = ToJson(File.Annotations),
                ["events"] = ToJson(File.Events),
                ["warnings"] = JsonText.Array(Warnings),
            }
        );

    private static JsonArray ToJson(IEnumerable<Annotation> annotations) =>
        JsonText.Array(
            annotations.Select(annotation => new JsonObject
            {
                ["onset"] = JsonText.Number(annotation.OnsetSeconds),
                ["duration"] = JsonText.Number(annotation.DurationSeconds),
                ["text"] = annotation.Text,
            })
        );

    private static bool IsUsed(ChannelInfo channel) => channel is { Type: ChannelType.Eeg, IsBad: false };

    private static IEnumerable<string> JudgeRuns(RecordingFile file, (ChannelInfo Channel, ConstantRuns Runs)[] eeg)
    {
        (long Start, long End)[] padding = [];
        if (file.SampleRate is { } rate)
        {
            padding = Padding.Find(
                eeg.Where(pair => pair.Channel.SampleRate == rate).Select(pair => pair.Runs),
                file.Segments.Select(segment => (long)Math.Round(segment.Seconds * rate)),
                rate
            );
            if (padding.Length > 0)
            {
                yield return $"{Padding.Describe(padding, file.Length, rate)}. That time gives no epochs.";
            }
        }

        string[] clipped =
        [
            .. eeg.Select(pair => (pair.Channel.Name, Share: pair.Runs.ClippedShare(padding)))
                .Where(channel => channel.Share > MostClippedShare)
                .Select(channel => Say($"{channel.Name} for {channel.Share:0%}")),
        ];
        if (clipped.Length > 0)
        {
            yield return $"clipped at the limit of its range (the rail): {Listed(clipped)} of the time.";
        }
    }

    private static IEnumerable<string> Judge((ChannelInfo Channel, Tally Tally)[] eeg)
    {
        if (Names(tally => tally.Std == 0) is { Length: > 0 } flat)
        {
            yield return $"flat throughout: {flat}.";
        }

        if (Names(tally => tally.Missing > 0) is { Length: > 0 } gapped)
        {
            yield return $"there are NaN or infinite values in {gapped}.";
        }

        double[] spreads = [.. eeg.Select(pair => pair.Tally.Std).Where(std => std > 0).Order()];
        if (spreads.Length > 0 && spreads[spreads.Length / 2] is (< LeastMicrovolts or > MostMicrovolts) and var typical)
        {
            yield return Say(
                $"its EEG spreads by {typical:G2} µV, where tens are usual. "
                    + $"If its unit is wrong, set `unit` in the table or {Parameter("ReadOptions.Unit")}."
            );
        }

        string Names(Func<Tally, bool> applies) => Listed(eeg.Where(pair => applies(pair.Tally)).Select(pair => pair.Channel.Name));
    }

    // Chan, Golub and LeVeque's pooling of means and variances, which a large offset does not upset.
    private sealed class Tally
    {
        private double _count;
        private double _mean;
        private double _squares;

        public long Missing { get; private set; }

        public double Mean => _count > 0 ? _mean : double.NaN;

        public double Std => Math.Sqrt(_squares / _count);

        public void Scale(double gain, double zero) => (_mean, _squares) = ((_mean * gain) + zero, _squares * gain * gain);

        public void Add(ReadOnlySpan<float> samples)
        {
            ReadOnlySpan<float> finite = double.IsFinite(Amplitude.PeakToPeak(samples))
                ? samples
                : Array.FindAll(samples.ToArray(), float.IsFinite);
            Missing += samples.Length - finite.Length;
            if (finite.Length > 0)
            {
                Moments moments = Moments.Of(finite);
                double step = moments.Mean - _mean;
                double share = finite.Length / (_count + finite.Length);
                _squares += (moments.Variance * finite.Length) + (step * step * _count * share);
                (_mean, _count) = (_mean + (step * share), _count + finite.Length);
            }
        }
    }
}
