using System.Text.Json.Nodes;

namespace NeuroML.Tests;

// A model of each stage as a release saved it, with that release's answers. These files are never rewritten.
public sealed partial class ConformanceTests
{
    private const int MostValuesKept = 48;

    private static readonly string StoredKind = Tested.GetName().Name!;

    public static TheoryData<string> StoredModels =>
        [.. Repository.StoredNames(StoredKind, "*.zip").Select(name => Path.GetFileNameWithoutExtension(name))];

    [Theory]
    [MemberData(nameof(Stages))]
    public void Every_stage_has_a_stored_model(string stage)
    {
        string task = stage.EndsWith(Regression, StringComparison.Ordinal) ? Regression : "";
        string path = Repository.StoredPath(StoredKind, $"{Create(stage).Id}{task}.zip");
        if (Environment.GetEnvironmentVariable("NEUROML_UPDATE") == "1" && !File.Exists(path))
        {
            TransformerChain<ITransformer> model = Fit(stage);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            _ml.Model.Save(model, _ml.Data.LoadFromEnumerable(People).Schema, path);
            File.WriteAllText(Path.ChangeExtension(path, "json"), Answers(model, Create(stage).Id).ToJsonString() + "\n");
        }

        Assert.True(File.Exists(path), "Run the tests with NEUROML_UPDATE=1 to store one.");
    }

    [Theory]
    [MemberData(nameof(StoredModels))]
    public void A_stored_model_gives_the_answers_that_it_gave(string id)
    {
        JsonObject then = JsonNode.Parse(File.ReadAllText(Repository.StoredPath(StoredKind, $"{id}.json")))!.AsObject();
        JsonObject now = Answers(_ml.Model.Load(Repository.StoredPath(StoredKind, $"{id}.zip"), out _), id);

        Assert.Equal(then["text"]!.ToJsonString(), now["text"]!.ToJsonString());
        foreach ((string column, JsonNode? values) in then["numbers"]!.AsObject())
        {
            // Another processor rounds otherwise.
            double largest = values.Numbers().DefaultIfEmpty().Max(Math.Abs);
            Signals.AssertNear(values.Numbers(), now["numbers"]![column].Numbers().Select(value => (float)value), 1e-4 * largest);
        }
    }

    // The usual people have more sources than channels. ICA then has several solutions, among which rounding decides.
    private static Input Separable()
    {
        float[] sources =
        [
            .. Signals.Noise(2000, 21),
            .. Enumerable.Range(0, 7).SelectMany(k => Signals.Sine(2000, Input.Rate, 8.3 + (0.57 * Math.Pow(k, 1.1)))),
        ];
        return new() { Samples = [.. sources.Select((value, i) => (30 * value) + (10 * sources[(i + 2000) % sources.Length]))] };
    }

    private JsonObject Answers(ITransformer model, string id)
    {
        Output row = Output.Of(_ml, model, id == "ica" ? Separable() : Input.Person(21))[0];
        return new()
        {
            ["text"] = new JsonArray(
                row.Status,
                row.Answer,
                string.Join(' ', row.Channels),
                row.Samples.Length,
                row.EpochFeatures.Length,
                row.Features.Length
            ),
            ["numbers"] = new JsonObject
            {
                ["Samples"] = Some(row.Samples),
                ["Epochs"] = Some([.. row.Epochs.Select(value => (float)value)]),
                ["EpochFeatures"] = Some(row.EpochFeatures),
                ["Features"] = Some(row.Features),
                ["Score"] = Some(row.Score),
            },
        };

        // Steps of the golden ratio fall into no rhythm with the channels or the features.
        static JsonArray Some(float[] values) =>
            [
                .. (
                    values.Length <= MostValuesKept
                        ? values
                        : Enumerable.Range(0, MostValuesKept).Select(i => values[(int)(i * 0.6180339887 % 1 * values.Length)])
                ).Select(value => (JsonNode)(double)(decimal)value),
            ];
    }
}
