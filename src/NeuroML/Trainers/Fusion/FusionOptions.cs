using MathNet.Numerics;

namespace NeuroML;

/// <summary>
/// One ridge fit on several views of the features, each of which has a fixed weight whatever its size. Nothing is selected or tuned, so
/// it suits cohorts of about a hundred subjects, on which choosing among models mostly chooses noise.
/// </summary>
/// <remarks>
/// Features that are named <c>Channel.family[.detail]</c> form one view for each family, and any others form the view <c>other</c>.
/// The model is linear in the scaled views, so it cannot learn an effect that goes both ways. docs/fusion.md gives the method.
/// </remarks>
[Stage("fusion", "One ridge fit on several views of the features, with a fixed weight for each. Each family of features is a view.")]
public sealed record FusionOptions : TrainerOptions
{
    // The exact fit takes time in proportion to the cube of the rows, and about a second for this many.
    private const int MostRowsForKernel = 600;

    // Alone, this view does about as well as the other nine together. docs/fusion.md has the comparison.
    private const string CovarianceView = "log-covariance";
    private const double CovarianceWeight = 3;

    // The factors that turn ridge scores, which lie near 0 and 1, into log-odds.
    private static readonly double[] InverseTemperatures = Generate.LogSpaced(120, Math.Log10(0.1), Math.Log10(30));

    /// <summary>Views in place of the families. A feature joins the first that lists it, and the others keep their families.</summary>
    [Option(
        "views",
        "Named groups of features, as `{ name: [feature, …] }`, where `*` stands for any characters. Others keep their families."
    )]
    public IReadOnlyList<FeatureGroup>? Views { get; init; }

    /// <summary>Weights above 0, by the views' names. A view that is not named weighs 1, and <c>log-covariance</c> weighs 3.</summary>
    [Option("weights", "Weights above 0, as `{ view: weight }`. A view that is not named weighs 1, and `log-covariance` weighs 3.")]
    public IReadOnlyDictionary<string, double>? Weights { get; init; }

    /// <summary>Whether every class weighs the same, however many rows it has. The default is true.</summary>
    [Option("balanced", "Whether every class weighs the same, however many rows it has.")]
    public bool Balanced { get; init; } = true;

    /// <inheritdoc/>
    protected internal override string? FindFault()
    {
        if (Views?.FirstOrDefault(view => view.Features.Count == 0) is { } empty)
        {
            return $"the view {Quoted(empty.Name)} lists no feature.";
        }

        if (Weights?.FirstOrDefault(view => !(view.Value > 0 && double.IsFinite(view.Value))) is { Key: { } name } wrong)
        {
            return Say($"the weight of {Quoted(name)} must be above 0, and is {wrong.Value}. Leave out a view's features instead.");
        }

        string? repeated = Views?.CountBy(view => view.Name).FirstOrDefault(name => name.Value > 1).Key;
        return repeated is null ? null : $"two views are named {Quoted(repeated)}.";
    }

    internal override double Cost(double rows, double width) => 2e-8 * rows * width;

    internal override IScorer Train(TrainingSet data, int seed)
    {
        string[] views = ViewAssignment.Of(data, Views ?? []);
        if (Weights?.Keys.Except(views).FirstOrDefault() is { } unknown)
        {
            throw new InvalidInputException(
                $"`{Id}`: `weights` names {Quoted(unknown)}, and the views are: {Listed(views.Distinct(), 30)}."
            );
        }

        ViewScaler scaler = ViewScaler.Fit(data.Rows, views, WeightOf);
        if (data.Task == PredictionTask.Regression)
        {
            TargetScale scale = TargetScale.Of(data);
            RidgeFit standard = FitRidge(scale.Standardise(data), scaler, seed);
            float[] restored = Array.ConvertAll(standard.Weights[0], weight => (float)(scale.Deviation * weight));
            return new FusionModel(scaler, restored, [scale.Restore((float)standard.Intercepts[0])]) { Task = data.Task };
        }

        RidgeFit fit = FitRidge(Balanced ? data.Balanced() : data, scaler, seed);
        double factor = InverseTemperatures.MinBy(candidate => HeldOutLogLoss(fit.HeldOut, candidate));
        return new FusionModel(
            scaler,
            [.. fit.Weights.SelectMany(weights => weights).Select(weight => (float)(factor * weight))],
            [
                .. fit.Intercepts.Select(
                    (intercept, k) => data.Labels.Contains(k) ? (float)(factor * intercept) : FusionModel.UnseenClassBias
                ),
            ]
        );
    }

    internal override TrainerOptions ConvertTo(PredictionTask task) =>
        this with
        {
            Task = task,
            Balanced = task == PredictionTask.Classification,
        };

    internal override IScorer ReadScorer(BinaryReader reader) => FusionModel.Read(reader) with { Task = Task };

    private static RidgeFit FitRidge(TrainingSet data, ViewScaler scaler, int seed) =>
        data.Count <= MostRowsForKernel ? KernelRidge.Fit(data, scaler) : IterativeRidge.Fit(data, scaler, seed);

    private double WeightOf(string view)
    {
        double usual = view == CovarianceView ? CovarianceWeight : 1;
        return Weights?.GetValueOrDefault(view, usual) ?? usual;
    }

    // The targets are softened by the rule of succession (Platt 1999), so that a few well-separated subjects do not give certainty.
    private static double HeldOutLogLoss(RidgeFit.HeldOutRow[] rows, double inverseTemperature)
    {
        double doubt = 1.0 / (rows.Length + 2);
        double loss = 0;
        foreach (RidgeFit.HeldOutRow row in rows)
        {
            double highest = row.Scores.Max();
            double logTotal = Math.Log(row.Scores.Sum(score => Math.Exp(inverseTemperature * (score - highest))));
            double targetScore = ((1 - doubt) * row.Scores[row.Label]) + (doubt * row.Scores.Average());
            loss += row.Weight * (logTotal - (inverseTemperature * (targetScore - highest)));
        }

        return loss;
    }
}
