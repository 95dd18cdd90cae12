using System.Text.Json.Nodes;
using Microsoft.Data.Analysis;
using NeuroML.AutoML;
using NeuroML.Reports;

namespace NeuroML.Workflow.Tests;

/// <summary>Extends the training workflow from outside.</summary>
public sealed class ExtensionTests : Scratch
{
    private const string Recipe = "signal: { epoch: 2 }\nfeatures: hjorth\nmodel: [pool, { extra-trees: 10 }]\n";

    private static readonly CrossValidationOptions OneRepeat = new() { Folds = 4, Repeats = 1 };

    private Cohort Cohort =>
        field ??= StrokeSimulator.WriteCohort(
            PathOf("cohort"),
            new()
            {
                Subjects = 12,
                Seconds = 10,
                Effect = 4,
            }
        );

    [Fact]
    public void An_assessor_adds_its_section_to_the_result_the_metrics_and_the_report()
    {
        AssessmentOptions options = new() { Assessors = [new RivalAssessor()] };
        TrainingResult result = new MLContext(1).TrainEeg(Cohort, Pipeline.Parse(Recipe), OneRepeat, options, cancellation: Cancellation);
        result.SaveWithReport(Folder, Cancellation);

        // The rival is the model's own pipeline, so on the same folds it agrees in every row.
        int rows = Cohort.Entries.Count;
        Assert.Equal(rows, result.Assessments["Rival <b>"].Values["agreements"]);
        JsonNode metrics = JsonNode.Parse(File.ReadAllText(PathOf("metrics.json")))!;
        Assert.Equal(rows, (double)metrics["assessments"]!["Rival <b>"]!["agreements"]!);
        Assert.Contains(new Finding("rival", "It was compared."), result.Findings);
        string report = File.ReadAllText(PathOf("report.html"));
        Assert.All(["<h2>Rival &lt;b&gt;</h2>", "<p>A &amp; B</p>", "<th>&lt;i&gt;</th>"], text => Assert.Contains(text, report));
    }

    [Fact]
    public void An_assessor_runs_for_a_frozen_model_too()
    {
        MLContext ml = new(1);
        AssessmentOptions options = new()
        {
            Audit = false,
            Explain = false,
            Assessors = [new RivalAssessor()],
        };
        EegModel model = new(ml, Pipeline.Parse(Recipe).CreateEstimator(ml).Fit(ml.Data.LoadEegCohort(Cohort)));

        EvaluationResult result = ml.EvaluateEeg(model, Cohort, options, cancellation: Cancellation);

        Assert.Equal(Cohort.Entries.Count, result.Assessments["Rival <b>"].Values["frozen rows"]);
    }

    [Fact]
    public void Two_assessors_of_one_name_are_refused()
    {
        AssessmentOptions options = new() { Assessors = [new RivalAssessor(), new RivalAssessor()] };
        void Create() => new MLContext(1).CreateEegWorkflow(Cohort, Pipeline.Parse(Recipe), assessment: options);
        Assert.Contains("a name of its own", Assert.Throws<InvalidInputException>(Create).Message);
    }

    [Fact]
    public void An_executor_that_runs_the_items_elsewhere_gives_the_local_result()
    {
        TrainingWorkflow Create() => new MLContext(1).CreateEegWorkflow(Cohort, Pipeline.Parse(Recipe), OneRepeat);
        TrainingWorkflow workflow = Create();
        RemoteExecutor executor = new(Create().CreateSteps());

        executor.Execute(workflow.CreateSteps(), () => workflow.Run(cancellation: Cancellation).Save(PathOf("there")), Cancellation);
        Create().Run(cancellation: Cancellation).Save(PathOf("here"), Cancellation);

        Assert.Equal(Cohort.Entries.Count + OneRepeat.Folds, executor.Items);
        AssertSameFiles("predictions.csv", "metrics.json");
    }

    [Fact]
    public void An_executor_runs_a_search_too()
    {
        SearchSpace space = SearchSpace.Parse(Recipe.Replace("10", "{ one-of: [5, 10] }", StringComparison.Ordinal));
        EegExperiment Create() =>
            new MLContext(1).CreateEegExperiment(
                new()
                {
                    Space = space,
                    Trials = 2,
                    CrossValidation = OneRepeat,
                }
            );
        TrainingWorkflow workflow = Create().CreateWorkflow(Cohort);
        RemoteExecutor executor = new(Create().CreateWorkflow(Cohort).CreateSteps());

        executor.Execute(workflow.CreateSteps(), () => workflow.Run(cancellation: Cancellation).Save(PathOf("there")), Cancellation);
        Create().Execute(Cohort, cancellation: Cancellation).Training.Save(PathOf("here"), Cancellation);

        AssertSameFiles("predictions.csv", "leaderboard.csv");
    }

    [Fact]
    public void A_chain_of_estimators_gets_the_folds_and_the_scores_of_the_same_pipeline()
    {
        MLContext ml = new(1);
        Pipeline pipeline = Pipeline.Parse(Recipe);
        IEstimator<ITransformer> chain = pipeline
            .CreateFeatureEstimator(ml)
            .Append(ml.Transforms.Eeg().Pool())
            .Append(ml.MulticlassClassification.Trainers.ExtraTrees(new() { Trees = 10 }));

        ml.TrainEeg(Cohort, pipeline, OneRepeat, cancellation: Cancellation).Save(PathOf("here"), Cancellation);
        TrainingResult result = ml.CreateEegWorkflow(Cohort, chain, OneRepeat).Run(cancellation: Cancellation);
        result.Save(PathOf("there"), Cancellation);

        AssertSameFiles("predictions.csv", "recordings.csv");
        Assert.NotNull(result.Explanation);
        Assert.Equal(["logistic", "single-tree"], result.Baselines.Keys);
    }

    [Fact]
    public void A_stock_trainer_gets_the_audit_and_the_report_and_leaves_no_pipeline_file_of_another_model()
    {
        MLContext ml = new(1);
        Pipeline pipeline = Pipeline.Parse(Recipe);
        IEstimator<ITransformer> chain = pipeline
            .CreateFeatureEstimator(ml)
            .Append(ml.Transforms.Eeg().Pool())
            .Append(ml.Transforms.Conversion.MapValueToKey("Label"))
            .Append(ml.Transforms.NormalizeMeanVariance("Features"))
            .Append(ml.MulticlassClassification.Trainers.LbfgsMaximumEntropy());
        ml.TrainEeg(Cohort, pipeline, OneRepeat, new() { Explain = false }, cancellation: Cancellation).Save(Folder, Cancellation);

        TrainingResult result = ml.CreateEegWorkflow(Cohort, chain, OneRepeat).Run(cancellation: Cancellation);
        result.SaveWithReport(Folder, Cancellation);

        Assert.All(result.Scores.Predictions.GroupBy(row => row.Subject), rows => Assert.Single(rows.DistinctBy(row => row.Fold)));
        Assert.Contains(result.Findings, finding => finding.Kind == "leak-gap");
        Assert.Contains("An audit found 0 duplicates", File.ReadAllText(PathOf("report.html")));
        Assert.False(File.Exists(PathOf("pipeline.yaml")));
        Assert.NotNull(EegModel.Load(ml, PathOf("model.zip")).Predict(Cohort.Only(0), cancellation: Cancellation)[0].Label);
    }

    private void AssertSameFiles(params string[] names) =>
        Assert.All(names, name => Assert.Equal(File.ReadAllText(PathOf($"here/{name}")), File.ReadAllText(PathOf($"there/{name}"))));

    private sealed class RivalAssessor : IAssessor
    {
        public string Name => "Rival <b>";

        public Assessment Assess(AssessmentContext context)
        {
            if (context.IsFrozen)
            {
                return new Assessment { Values = new Dictionary<string, double> { ["frozen rows"] = context.Predictions.Count } };
            }

            IReadOnlyList<HeldOutPrediction> rival = context.CrossValidate(Pipeline.Parse(Recipe));
            int agreements = rival
                .Zip(context.Predictions)
                .Count(pair => pair.First.Probabilities.SequenceEqual(pair.Second.Probabilities));
            return new Assessment
            {
                Summary = "A & B",
                Values = new Dictionary<string, double> { ["agreements"] = agreements },
                Table = new DataFrame(new StringDataFrameColumn("name", ["<i>"])),
                Findings = [new Finding("rival", "It was compared.")],
            };
        }
    }

    /// <summary>Runs each item, from the last to the first, in a twin workflow that stands for another process.</summary>
    private sealed class RemoteExecutor(IReadOnlyList<WorkStep> remoteSteps) : IWorkExecutor
    {
        public int Items { get; private set; }

        public void Execute(IReadOnlyList<WorkStep> steps, Action finish, CancellationToken cancellation = default)
        {
            foreach ((WorkStep local, WorkStep remote) in steps.Zip(remoteSteps))
            {
                for (int item = local.Count - 1; item >= 0; item--)
                {
                    remote.Run(item);
                    local.Import(item, remote.Export(item));
                    Items++;
                }
            }

            finish();
        }
    }
}
