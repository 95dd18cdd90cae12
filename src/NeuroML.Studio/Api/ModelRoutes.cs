using System.ComponentModel;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using NeuroML.Reports;

namespace NeuroML.Studio;

/// <summary>The routes that run a model on a file. The model gets the raw recording, and never the page's cleaning.</summary>
internal sealed class ModelRoutes(MLContext ml, Library library, Uploads uploads, WorkQueue work)
{
    private const string WindowSummary = "Seconds. With it there is one answer for each window, with its event.";

    // One piece of this many values takes 512 MB, and the stages make several copies of it.
    private const long MostValuesInOnePiece = 1 << 27;

    public void Map(RouteGroupBuilder api)
    {
        api.MapGet("/predict", PredictFile)
            .Produces<PredictionReply[]>()
            .Described("predict", "Scores a recording of the folder, or an upload. The answer is that of `neuroml predict --json`.");
        api.MapPost("/predict", PredictBody)
            .Produces<PredictionReply[]>()
            .Described("predictUpload", "Scores the recording in the body, and deletes it. The answer is that of `neuroml predict --json`.")
            .TakesUpload();
        api.MapGet("/explain", ExplainFile)
            .Produces<JsonObject>(200, "application/json", "text/html")
            .Described("explain", "Why one model answers as it does. The answer is that of `neuroml explain`.");
    }

    private static IResult Json(JsonNode json) => Results.Text(JsonText.Of(json), "application/json; charset=utf-8");

    private Task<IResult> PredictFile(
        [AsParameters] RecordingQuery recording,
        [AsParameters] ScoringQuery scoring,
        [Description(WindowSummary)] double? window,
        CancellationToken cancellation
    ) => work.Score(() => Predict(recording, scoring, window), cancellation);

    private async Task<IResult> PredictBody(
        HttpRequest request,
        [AsParameters] ScoringQuery scoring,
        [Description(WindowSummary)] double? window,
        [Description(ViewRoutes.NameSummary)] string? name,
        [FromQuery(Name = "sample_rate"), Description(RecordingQuery.RateSummary)] double? rate,
        [Description(RecordingQuery.ChannelsSummary)] string? channels
    )
    {
        string upload = await uploads.Add(request, name);
        try
        {
            return await PredictFile(new RecordingQuery(upload, rate, channels), scoring, window, request.HttpContext.RequestAborted);
        }
        finally
        {
            uploads.Delete(upload);
        }
    }

    private Task<IResult> ExplainFile(
        [AsParameters] RecordingQuery recording,
        [AsParameters] ScoringQuery scoring,
        CancellationToken cancellation,
        [Description("Whether to give the page in place of JSON.")] bool html = false
    ) => work.Score(() => Explain(recording, scoring, html), cancellation);

    private IResult Predict(RecordingQuery recording, ScoringQuery scoring, double? window)
    {
        if (window is { } seconds && !double.IsFinite(seconds))
        {
            throw new InvalidInputException(Say($"`window` must be a number of seconds, and is {seconds}."));
        }

        (string Name, EegModel Model)[] models = LoadModels(scoring);
        Cohort cohort = OpenSpan(recording, scoring, models.Select(named => named.Model), window);
        RecordingAnswer[] answers = RecordingAnswer.Of(cohort, models, model => model.Predict(cohort));
        return Json(JsonText.Array(answers.Select(answer => answer.ToJson())));
    }

    private IResult Explain(RecordingQuery recording, ScoringQuery scoring, bool asHtml)
    {
        if (LoadModels(scoring) is not [var (name, model)])
        {
            throw new InvalidInputException("An explanation is of one model. Give `model` once.");
        }

        RecordingExplanation explanation = ml.ExplainEeg(model, OpenSpan(recording, scoring, [model], window: null));
        if (asHtml)
        {
            return Results.Text(explanation.ToHtml(), "text/html; charset=utf-8");
        }

        return Json(new RecordingAnswer(explanation.Entry, name, model.IsSimulated, explanation.Prediction).ToJson(explanation));
    }

    private (string Name, EegModel Model)[] LoadModels(ScoringQuery scoring)
    {
        string[] names = scoring.Models is [_, ..] given ? [.. given.Distinct()] : [OnlyModelName()];
        return [.. names.Select(name => (name, library.Model(name)))];
    }

    private string OnlyModelName()
    {
        string[] names = library.ModelNames();
        if (names.Length == 0)
        {
            throw new InvalidInputException("The studio's folder holds no model. Train one into it.");
        }

        if (names.Length > 1)
        {
            throw new InvalidInputException($"Name the `model`. There are: {Listed(names)}.");
        }

        return names[0];
    }

    private Cohort OpenSpan(RecordingQuery recording, ScoringQuery scoring, IEnumerable<EegModel> models, double? window)
    {
        Dictionary<string, string> metadata = ScoringQuery.ParseMetadata(scoring.Metadata);
        RecordingAnswer.RequireUsed(metadata.Keys, models);
        Cohort cohort = library.Open(recording, metadata);
        scoring.ValidateSpan();
        cohort = cohort.Crop(scoring.Start, scoring.Stop);
        if (window is { } seconds)
        {
            cohort = cohort.InWindows(seconds);
        }

        CohortEntry first = cohort.Entries[0];
        if (first.Seconds * cohort.SampleRate * cohort.Channels.Count > MostValuesInOnePiece)
        {
            throw new InvalidInputException(
                $"{first.File}: it is too long to be scored in one piece. Give a `window`, or a `start` and a `stop`."
            );
        }

        return cohort;
    }
}
