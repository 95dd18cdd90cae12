using System.Text.Json;
using System.Text.Json.Serialization;

namespace NeuroML.Evaluation;

/// <summary>All that is kept of the model of one split.</summary>
/// <param name="Answers">For the tested rows.</param>
/// <param name="Variants">The answers of what could stand in its place.</param>
/// <param name="Curves">Of its networks.</param>
/// <param name="Explained">What it relied on.</param>
internal sealed record FoldResult(
    HeldOutPrediction[] Answers,
    Dictionary<string, HeldOutPrediction[]> Variants,
    LearningCurve[] Curves,
    ExplainedRows[] Explained
)
{
    private static readonly JsonSerializerOptions Json = new()
    {
        IncludeFields = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    /// <summary>The reverse of <see cref="ToJson"/>.</summary>
    public static FoldResult Parse(string json) => JsonSerializer.Deserialize<FoldResult>(json, Json)!;

    public static FoldResult Of(FoldPlan plan, int split, ITransformer model, Func<ExplainedRows[]> explain) =>
        new(
            plan.Test(split, model),
            StageTransformer.VariantsOf(model).ToDictionary(own => own.Name, own => plan.Test(split, own.Model)),
            CurvesOf(model),
            explain()
        );

    /// <summary>Networks of one kind are told apart by a number.</summary>
    public static LearningCurve[] CurvesOf(ITransformer model) =>
        [
            .. StageTransformer
                .Titled([.. StageTransformer.Within(model).Where(part => part.Fitted?.Scorer is INetwork { Curve: not null })])
                .Select(own => ((INetwork)own.Model.Fitted!.Scorer).Curve! with { Network = own.Title }),
        ];

    /// <summary>Exactly, for another process of the same release.</summary>
    public string ToJson() => JsonSerializer.Serialize(this, Json);
}
