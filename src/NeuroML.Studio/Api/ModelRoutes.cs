using System.ComponentModel;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using NeuroML.Reports;

namespace NeuroML.Studio;

/// <summary>The routes that run a model. It gets the raw recording, and never the page's cleaning.</summary>
internal static class ModelRoutes
{
    public const string WindowSummary = "Seconds. With it there is one answer for each window, with its event.";

    private const long MostValues = 1 << 27;

    public static void Map(RouteGroupBuilder api, MLContext ml, Library library, Uploads uploads, Jobs jobs)
    {
        api.MapGet(
                "/predict",
                (
                    [AsParameters] RecordingQuery recording,
                    [AsParameters] ScoringQuery scoring,
                    [Description(WindowSummary)] double? window,
                    CancellationToken cancellation
                ) => jobs.Score(() => Predict(recording, scoring, window), cancellation)
            )
            .Produces<PredictionReply[]>()
            .Described("predict", "Scores a recording of the folder, or an upload. The answer is that of `neuroml predict --json`.");
        api.MapPost(
                "/predict",
                async (
                    HttpRequest request,
                    [AsParameters] ScoringQuery scoring,
                    [Description(WindowSummary)] double? window,
                    [Description(ViewRoutes.NameSummary)] string? name,
                    [FromQuery(Name = "sample_rate"), Description(RecordingQuery.RateSummary)] double? rate,
                    [Description(RecordingQuery.ChannelsSummary)] string? channels
                ) =>
                {
                    string upload = await uploads.Add(request, name);
                    try
                    {
                        return await jobs.Score(
                            () => Predict(new(upload, rate, channels), scoring, window),
                            request.HttpContext.RequestAborted
                        );
                    }
                    finally
                    {
                        uploads.Delete(upload);
                    }
                }
            )
            .Produces<PredictionReply[]>()
            .Described("predictUpload", "Scores the recording in the body, and deletes it. The answer is that of `neuroml predict --json`.")
            .Produces<Fault>(413);
        api.MapGet(
                "/explain",
                (
                    [AsParameters] RecordingQuery recording,
                    [AsParameters] ScoringQuery scoring,
                    CancellationToken cancellation,
                    [Description("Whether to give the page in place of JSON.")] bool html = false
                ) => jobs.Score(() => Explain(recording, scoring, html), cancellation)
            )
            .Produces<JsonObject>(200, "application/json", "text/html")
            .Described("explain", "Why one model answers as it does. The answer is that of `neuroml explain`.");

        IResult Predict(RecordingQuery recording, ScoringQuery scoring, double? window)
        {
            (Cohort cohort, (string, EegModel)[] models) = Load(library, recording, scoring, window);
            return Json(JsonText.Array(RecordingAnswer.Of(cohort, models, model => model.Predict(cohort)).Select(answer => answer.ToJson())));
        }

        IResult Explain(RecordingQuery recording, ScoringQuery scoring, bool html)
        {
            (Cohort cohort, (string Name, EegModel Model)[] models) = Load(library, recording, scoring, null);
            RecordingExplanation why = models is [var only]
                ? ml.ExplainEeg(only.Model, cohort)
                : throw new InvalidInputException("An explanation is of one model. Give `model` once.");
            return html
                ? Results.Text(why.ToHtml(), "text/html; charset=utf-8")
                : Json(new RecordingAnswer(why.Entry, only.Name, only.Model.IsSimulated, why.Prediction).ToJson(why));
        }
    }

    private static IResult Json(JsonNode json) => Results.Text(JsonText.Of(json), "application/json; charset=utf-8");

    // A damaged model counts, since another model must not answer in its place.
    private static string OnlyModel(LibraryReply library)
    {
        string[] names = [.. library.Models.Select(model => model.Path), .. library.DamagedModels];
        if (names.Length != 1)
        {
            throw new InvalidInputException(
                names is [] ? "The studio's folder holds no model. Train one into it." : $"Name the `model`. There are: {Listed(names)}."
            );
        }

        return names[0];
    }

    private static (Cohort, (string, EegModel)[]) Load(Library library, RecordingQuery recording, ScoringQuery scoring, double? window)
    {
        if (window is { } length && !double.IsFinite(length))
        {
            throw new InvalidInputException(Say($"`window` must be a number of seconds, and is {length}."));
        }

        string[] names = scoring.Models is [_, ..] given ? [.. given.Distinct()] : [OnlyModel(library.List())];
        (string Name, EegModel Model)[] models = [.. names.Select(name => (name, library.Model(name)))];
        Dictionary<string, string> metadata = (scoring.Metadata ?? [])
            .Select(text =>
                text.Split('=', 2, StringSplitOptions.TrimEntries) is [not "" and var key, not "" and var value]
                    ? (key, value)
                    : throw new InvalidInputException($"`meta` takes NAME=VALUE, and is {Quoted(text)}.")
            )
            .DistinctBy(pair => Table.Key(pair.key))
            .ToDictionary();
        RecordingAnswer.RequireUsed(metadata.Keys, models.Select(own => own.Model));
        Cohort cohort = library.Open(recording, metadata);
        CohortEntry entry = cohort.Entries[0] with { StartSeconds = scoring.Start, StopSeconds = scoring.Stop };
        if (!((scoring.Start ?? 0) is >= 0 and < 1e9 && (scoring.Stop ?? 1) is > 0 and < 1e9))
        {
            throw new InvalidInputException("`start` and `stop` are seconds from the file's first sample.");
        }

        entry.Source!.Parts(scoring.Start, scoring.Stop);
        cohort = window is { } seconds ? cohort.With([entry]).InWindows(seconds) : cohort.With([entry]);
        return cohort.Entries[0].Seconds * cohort.SampleRate * cohort.Channels.Count <= MostValues
            ? (cohort, models)
            : throw new InvalidInputException(
                $"{entry.File}: it is too long to be scored in one piece. Give a `window`, or a `start` and a `stop`."
            );
    }
}
