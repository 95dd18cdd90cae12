// The first notebook as a script: dotnet run notebooks/first-model.cs [-- COHORT [LABEL]]
// Without a cohort it trains on a simulated one, whose scores say nothing about real people.
#:project ../src/NeuroML.Reports
#:property PublishAot=false

using Microsoft.ML;
using NeuroML;
using NeuroML.Evaluation;
using NeuroML.Recordings;
using NeuroML.Reports;

string work = Path.Combine(Path.GetTempPath(), "neuroml-first-model");
Cohort cohort = args is [var path, ..]
    ? Cohort.Load(path, new() { LabelColumn = args.ElementAtOrDefault(1) })
    : StrokeSimulator.WriteCohort(
        Path.Combine(work, "cohort"),
        new()
        {
            Subjects = 45,
            Seconds = 30,
            Effect = 2,
        }
    );

MLContext ml = new(seed: 42);
TrainingResult result = ml.TrainEeg(cohort, Pipeline.Load("voting"), new() { Repeats = 1 });
result.SaveWithReport(Path.Combine(work, "results"));
Console.WriteLine(result.Verdict);

ITransformer model = ml.Model.Load(Path.Combine(work, "results", "model.zip"), out _);
using PredictionEngine<EegInput, EegPrediction> engine = ml.Model.CreatePredictionEngine<EegInput, EegPrediction>(model);
EegPrediction answer = engine.Predict(EegInput.From(cohort.Entries[0].Read()));
Console.WriteLine($"{cohort.Entries[0].File}, which it was trained on, is taken for {answer.Label}.");
Console.WriteLine($"The report is {Path.Combine(work, "results", "report.html")}");
