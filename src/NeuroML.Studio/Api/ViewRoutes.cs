using System.ComponentModel;
using System.Text;
using Microsoft.AspNetCore.Routing;
using NeuroML.Signal;

namespace NeuroML.Studio;

/// <summary>The routes for looking at a recording.</summary>
internal static class ViewRoutes
{
    public const string NameSummary =
        "The file's name, whose ending gives its format, if it is the whole body. The default is recording.edf.";

    private const int MostAnnotations = 20_000;
    private const int ComponentPixels = 32;

    public static void Map(RouteGroupBuilder api, Library library, RecordingViewer viewer, Uploads uploads, WorkQueue work)
    {
        api.MapGet("/library", (CancellationToken cancellation) => work.View(library.List, cancellation))
            .Described("library", "The folder's recordings, models and reports.");
        api.MapPost("/uploads", async (HttpRequest request, [Description(NameSummary)] string? name) =>
                new UploadReply(await uploads.Add(request, name))
            )
            .Described("upload", "Keeps a recording until it is deleted, or for 30 idle minutes.")
            .TakesUpload();
        api.MapDelete("/uploads", (string file) => uploads.Delete(file)).Described("deleteUpload", "Deletes an upload.");
        api.MapGet("/recording", ([AsParameters] RecordingQuery recording, CancellationToken cancellation) =>
                work.View(() => Describe(library.Open(recording).Entries[0]), cancellation)
            )
            .Described("recording", "A recording's length, channels and annotations.");
        api.MapGet(
                "/cleaning",
                (
                    [AsParameters] RecordingQuery recording,
                    [AsParameters] CleaningQuery cleaning,
                    CancellationToken cancellation,
                    [Description("A time in the block that is meant.")] double start = 0
                ) => work.View(() => Describe(Clean(recording, cleaning, new WindowQuery(start))), cancellation)
            )
            .Described("cleaning", "What the cleaning finds: bad channels, rejected epochs and independent components.");
        api.MapGet(
                "/traces",
                (
                    [AsParameters] RecordingQuery recording,
                    [AsParameters] CleaningQuery cleaning,
                    [AsParameters] WindowQuery window,
                    CancellationToken cancellation,
                    [Description("A channel to split into the classical bands, in place of all channels.")] string? split,
                    [Description("Whether to add the raw traces.")] bool raw = false,
                    [Description("The most values in a trace, from 10 to 10,000.")] int points = 2000
                ) =>
                    work.View(() => TracesOf(Clean(recording, cleaning, window), new Traces(window, points), split, raw), cancellation)
            )
            .Described("traces", "The cleaned signal in a window.");
        api.MapGet(
                "/topomap",
                (
                    [AsParameters] RecordingQuery recording,
                    [AsParameters] CleaningQuery cleaning,
                    [AsParameters] WindowQuery window,
                    CancellationToken cancellation,
                    [Description("delta, theta, alpha, beta or gamma.")] string band = "alpha",
                    [Description("multiquadric, cubic or spherical.")] string method = "multiquadric",
                    [Description("Whether to give the band's share of all power, in place of its level.")] bool relative = false
                ) =>
                    work.View(
                        () =>
                            Scalp.Topomap(
                                Clean(recording, cleaning, window).Cleaned,
                                window,
                                Choose("band", band, FrequencyBand.Classical, choice => choice.Name),
                                Choose("method", method, Enum.GetValues<MapMethod>(), choice => choice.ToString().ToLowerInvariant()),
                                relative
                            ),
                        cancellation
                    )
            )
            .Described("topomap", "One band's power over the scalp in a window.");
        api.MapGet(
                "/spectrum",
                (
                    [AsParameters] RecordingQuery recording,
                    [AsParameters] CleaningQuery cleaning,
                    [AsParameters] WindowQuery window,
                    string channel,
                    CancellationToken cancellation
                ) => work.View(() => Scalp.Spectrum(Clean(recording, cleaning, window), window, channel), cancellation)
            )
            .Described("spectrum", "One channel's spectrum in a window, raw and cleaned.");
        api.MapGet("/pipeline", ([AsParameters] CleaningQuery cleaning) =>
                Results.File(Encoding.UTF8.GetBytes(cleaning.ToYaml()), "application/yaml", "studio-pipeline.yaml")
            )
            .Produces<string>(200, "application/yaml")
            .Described("pipeline", "The cleaning as a pipeline file.");

        CleanedBlock Clean(RecordingQuery recording, CleaningQuery cleaning, WindowQuery window)
        {
            window.Validate();
            return viewer.Clean(library.Open(recording), cleaning.ToOptions(), window.Start);
        }
    }

    private static TracesReply TracesOf(CleanedBlock block, Traces traces, string? channelToSplit, bool withRaw)
    {
        if (channelToSplit is not null)
        {
            return traces.OfBands(block.Cleaned, channelToSplit);
        }

        return traces.OfChannels(block.Cleaned, withRaw ? block.Raw : null);
    }

    private static T Choose<T>(string parameter, string typed, IReadOnlyList<T> choices, Func<T, string> nameOf)
    {
        foreach (T choice in choices)
        {
            if (nameOf(choice) == typed)
            {
                return choice;
            }
        }

        throw new InvalidInputException($"`{parameter}` has no choice {Quoted(typed)}. There are: {Listed(choices.Select(nameOf))}.");
    }

    private static RecordingReply Describe(CohortEntry entry)
    {
        RecordingFile file = entry.Source!;
        MarkReply[] annotations =
        [
            .. file
                .Annotations.Concat(file.Events)
                .Select(annotation => new MarkReply(annotation.OnsetSeconds, annotation.DurationSeconds, annotation.Text))
                .OrderBy(annotation => annotation.Onset),
        ];
        List<string> warnings = [.. file.Warnings];
        if (annotations.Length > MostAnnotations)
        {
            warnings.Add(Say($"only the first {MostAnnotations:N0} of its {annotations.Length:N0} annotations are shown."));
        }

        return new RecordingReply(
            Name: entry.File,
            Format: file.Format,
            SampleRate: file.SampleRate!.Value,
            Seconds: file.EndSeconds,
            BlockSeconds: RecordingViewer.BlockSeconds(file),
            Channels: [.. file.EegNames],
            Annotations: [.. annotations.Take(MostAnnotations)],
            Simulated: file.IsSimulated,
            Warnings: warnings
        );
    }

    private static CleaningReply Describe(CleanedBlock block)
    {
        double microvolts = block.TypicalMicrovolts();
        return new CleaningReply(
            Channels: block.Cleaned.Channels,
            Microvolts: microvolts > 0 ? microvolts : 1,
            BadChannels: block.Quality.RepairedChannels,
            RejectedEpochs: block.Quality.RejectedEpochs,
            Components: [.. block.Components.Select(component => Describe(component, block.Cleaned.Channels))],
            Warnings: block.Warnings,
            Notices: block.Notices
        );
    }

    private static ComponentReply Describe(IcaComponent component, IReadOnlyList<string> channels)
    {
        float[] weights = [.. component.Map.Select(weight => (float)weight)];
        return new ComponentReply(
            Number: component.Number,
            Label: component.Label,
            Confidence: Math.Round(component.Confidence, 3),
            VarianceShare: Math.Round(component.VarianceShare, 4),
            Excluded: component.IsRemoved,
            Map: ScalpImage.Draw(Electrodes.Locate(channels), weights, ComponentPixels, MapMethod.Multiquadric).Rows
        );
    }
}
