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

    // This rate is assumed while a file's own is unknown.
    private const double UsualRate = 250;

    /// <summary>Reads the file.</summary>
    /// <exception cref="InvalidInputException">Its samples cannot be read.</exception>
    public FileInspection(RecordingFile file)
    {
        File = file;
        RunningMoments[] moments = [.. file.Channels.Select(_ => new RunningMoments())];
        ConstantRuns[] runs = [.. file.Channels.Select(channel => Padding.Follow(channel.SampleRate ?? UsualRate))];
        ChannelScale[] scales = file.Scan(
            (channel, samples) =>
            {
                moments[channel].Add(samples);
                if (IsUsed(file.Channels[channel]))
                {
                    runs[channel].Add(samples);
                }
            }
        );
        for (int c = 0; c < moments.Length; c++)
        {
            moments[c].Scale(scales[c].Gain, scales[c].Zero);
        }

        ScannedChannel[] scanned = [.. file.Channels.Select((channel, c) => new ScannedChannel(channel, moments[c], runs[c].Finish()))];
        Channels = [.. scanned.Select(channel => new ChannelSummary(channel.Info, channel.Moments.Mean, channel.Moments.Std))];
        ScannedChannel[] eeg = Array.FindAll(scanned, channel => IsUsed(channel.Info));
        SignalWarnings = [.. JudgeValues(eeg), .. JudgeRuns(file, eeg)];
    }

    /// <summary>The file's header.</summary>
    public RecordingFile File { get; }

    /// <summary>A summary of every channel, in the file's order.</summary>
    public IReadOnlyList<ChannelSummary> Channels { get; }

    /// <summary>The reason why the file is not usable, if it is not, and then what is odd about its header and its samples.</summary>
    public IReadOnlyList<string> Warnings => [.. File.Problem is null ? [] : new[] { File.Problem }, .. File.Warnings, .. SignalWarnings];

    internal IReadOnlyList<string> SignalWarnings { get; }

    /// <summary>Opens and reads one recording, with options that could also have been meant for a cohort.</summary>
    /// <exception cref="InvalidInputException">The file cannot be read, or an option is for a cohort's table.</exception>
    public static FileInspection Of(string path, CohortOptions options)
    {
        options.RequireNoTable(path);
        return new FileInspection(RecordingFile.Open(path, options.Read));
    }

    /// <summary>Returns the JSON that <c>neuroml inspect FILE --json</c> prints. It holds no name or birth date from the header.</summary>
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

    private static IEnumerable<string> JudgeRuns(RecordingFile file, ScannedChannel[] eeg)
    {
        (long Start, long End)[] padding = [];
        if (file.SampleRate is { } rate)
        {
            padding = Padding.Find(
                eeg.Where(channel => channel.Info.SampleRate == rate).Select(channel => channel.Runs),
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
            .. eeg.Select(channel => (channel.Info.Name, Share: channel.Runs.ClippedShare(padding)))
                .Where(channel => channel.Share > MostClippedShare)
                .Select(channel => Say($"{channel.Name} for {channel.Share:0%}")),
        ];
        if (clipped.Length > 0)
        {
            yield return $"clipped at the limit of its range (the rail): {Listed(clipped)} of the time.";
        }
    }

    private static IEnumerable<string> JudgeValues(ScannedChannel[] eeg)
    {
        string flat = Names(moments => moments.Std == 0);
        if (flat.Length > 0)
        {
            yield return $"flat throughout: {flat}.";
        }

        string gapped = Names(moments => moments.Missing > 0);
        if (gapped.Length > 0)
        {
            yield return $"there are NaN or infinite values in {gapped}.";
        }

        double[] spreads = [.. eeg.Select(channel => channel.Moments.Std).Where(std => std > 0).Order()];
        double? typical = spreads.Length > 0 ? spreads[spreads.Length / 2] : null;
        if (typical is < LeastMicrovolts or > MostMicrovolts)
        {
            yield return Say(
                $"its EEG spreads by {typical:G2} µV, where tens are usual. "
                    + $"If its unit is wrong, set `unit` in the table or {Parameter("ReadOptions.Unit")}."
            );
        }

        string Names(Func<RunningMoments, bool> applies) =>
            Listed(eeg.Where(channel => applies(channel.Moments)).Select(channel => channel.Info.Name));
    }

    private sealed record ScannedChannel(ChannelInfo Info, RunningMoments Moments, ConstantRuns Runs);

    /// <summary>Pools the blocks' means and variances by Chan, Golub and LeVeque's formula, which a large offset does not upset.</summary>
    private sealed class RunningMoments
    {
        private double _count;
        private double _mean;
        private double _squares;

        public long Missing { get; private set; }

        public double Mean => _count > 0 ? _mean : double.NaN;

        public double Std => Math.Sqrt(_squares / _count);

        public void Scale(double gain, double zero)
        {
            _mean = (_mean * gain) + zero;
            _squares = _squares * gain * gain;
        }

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
                _mean += step * share;
                _count += finite.Length;
            }
        }
    }
}
