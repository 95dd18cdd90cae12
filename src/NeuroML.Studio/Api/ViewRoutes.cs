using System.ComponentModel;
using Microsoft.AspNetCore.Routing;
using NeuroML.Signal;

namespace NeuroML.Studio;

/// <summary>The routes for looking at a recording.</summary>
internal static class ViewRoutes
{
    public const string NameSummary =
        "The file's name, whose ending gives its format, if it is the whole body. The default is recording.edf.";

    private const int MostAnnotations = 20_000;

    public static void Map(RouteGroupBuilder api, Library library, Viewer viewer, Uploads uploads, Jobs jobs)
    {
        api.MapGet("/library", (CancellationToken cancellation) => jobs.View(library.List, cancellation))
            .Described("library", "The folder's recordings, models and reports.");
        api.MapPost("/uploads", async (HttpRequest request, [Description(NameSummary)] string? name) =>
                new UploadReply(await uploads.Add(request, name))
            )
            .Described("upload", "Keeps a recording until it is deleted, or for 30 idle minutes.")
            .Produces<Fault>(413);
        api.MapDelete("/uploads", (string file) => uploads.Delete(file)).Described("deleteUpload", "Deletes an upload.");
        api.MapGet("/recording", ([AsParameters] RecordingQuery recording, CancellationToken cancellation) =>
                jobs.View(() => Describe(library.Open(recording).Entries[0]), cancellation)
            )
            .Described("recording", "A recording's length, channels and annotations.");
        api.MapGet(
                "/cleaning",
                (
                    [AsParameters] RecordingQuery recording,
                    [AsParameters] CleaningQuery cleaning,
                    CancellationToken cancellation,
                    [Description("A time in the block that is meant.")] double start = 0
                ) => jobs.View(() => Block(recording, cleaning, new(start)).Describe(), cancellation)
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
                ) => jobs.View(() => new Traces(Block(recording, cleaning, window), window, points).Of(split, raw), cancellation)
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
                    jobs.View(
                        () =>
                            Scalp.Topomap(
                                Block(recording, cleaning, window),
                                window,
                                Choose("band", band, FrequencyBand.Classical, own => own.Name),
                                Choose("method", method, Enum.GetValues<MapMethod>(), own => OptionType.Serialize(own)),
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
                ) => jobs.View(() => Scalp.Spectrum(Block(recording, cleaning, window), window, channel), cancellation)
            )
            .Described("spectrum", "One channel's spectrum in a window, raw and cleaned.");
        api.MapGet("/pipeline", ([AsParameters] CleaningQuery cleaning) =>
                Results.File(System.Text.Encoding.UTF8.GetBytes(cleaning.ToYaml()), "application/yaml", "studio-pipeline.yaml")
            )
            .Produces<string>(200, "application/yaml")
            .Described("pipeline", "The cleaning as a pipeline file.");

        CleanedBlock Block(RecordingQuery recording, CleaningQuery cleaning, WindowQuery window)
        {
            window.Check();
            return viewer.Clean(library.Open(recording), cleaning, window.Start);
        }
    }

    private static T Choose<T>(string parameter, string typed, IReadOnlyList<T> choices, Func<T, string> name) =>
        choices.Where(choice => name(choice) == typed).ToArray() is [var found]
            ? found
            : throw new InvalidInputException($"`{parameter}` has no choice {Quoted(typed)}. There are: {Listed(choices.Select(name))}.");

    private static RecordingReply Describe(CohortEntry entry)
    {
        RecordingFile file = entry.Source!;
        MarkReply[] marks =
        [
            .. file
                .Annotations.Concat(file.Events)
                .Select(own => new MarkReply(own.OnsetSeconds, own.DurationSeconds, own.Text))
                .OrderBy(mark => mark.Onset),
        ];
        return new(
            entry.File,
            file.Format,
            file.SampleRate!.Value,
            file.EndSeconds,
            Viewer.BlockSeconds(file),
            [.. file.EegNames],
            [.. marks.Take(MostAnnotations)],
            file.IsSimulated,
            [
                .. file.Warnings,
                .. marks.Length > MostAnnotations
                    ? [Say($"only the first {MostAnnotations:N0} of its {marks.Length:N0} annotations are shown.")]
                    : Array.Empty<string>(),
            ]
        );
    }
}
