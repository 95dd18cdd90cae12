// Scores a recording with a trained model, through ML.NET's own calls: ScoreRecording model.zip recording.edf
using Microsoft.ML;
using NeuroML;

MLContext ml = new();
ITransformer model = ml.Model.Load(args[0], out _);
using PredictionEngine<EegInput, EegPrediction> engine = ml.Model.CreatePredictionEngine<EegInput, EegPrediction>(model);

EegPrediction answer = engine.Predict(EegInput.FromFile(args[1]));
Console.WriteLine(answer.Label ?? answer.Status);
foreach ((string name, float probability) in answer.Probabilities)
{
    Console.WriteLine($"{name}\t{probability}");
}
