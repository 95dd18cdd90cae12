// Serves models through ML.NET's pool, as a web service would: ServeModels recording.edf model.zip...
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.ML;
using NeuroML;

ServiceCollection services = new();
PredictionEnginePoolBuilder<EegInput, EegPrediction> builder = services.AddPredictionEnginePool<EegInput, EegPrediction>();
Array.ForEach(args[1..], path => builder.FromFile(modelName: path, filePath: Path.GetFullPath(path)));
using ServiceProvider provider = services.BuildServiceProvider();
PredictionEnginePool<EegInput, EegPrediction> pool = provider.GetRequiredService<PredictionEnginePool<EegInput, EegPrediction>>();

EegInput recording = EegInput.FromFile(args[0]);
foreach (string model in args[1..])
{
    // The pool lends each thread an engine of its own. All give one answer, so this prints one line.
    IEnumerable<string> answers = ParallelEnumerable
        .Range(0, 8)
        .Select(_ => pool.Predict(model, recording))
        .Select(answer => FormattableString.Invariant($"{answer.Label} {answer.Score.Max():0.000}"))
        .Distinct();
    Console.WriteLine(string.Join('\n', answers));
}
