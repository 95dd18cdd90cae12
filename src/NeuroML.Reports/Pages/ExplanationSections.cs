namespace NeuroML.Reports;

/// <summary>Shares of the probabilities and permutation importance, by channel, by band and by feature.</summary>
internal static class ExplanationSections
{
    public const string Caution =
        "This shows what the model uses, and not what causes a disorder. "
        + "Channels and bands that carry the same information share its credit.";

    private const string Effect = "Mean effect on a probability";
    private const string Rise = "Rise in log-loss";
    private const int MostBars = 12;

    public static Html OfCohort(CohortExplanation explanation)
    {
        ScalpFigure? scalp = ScalpFigure.Of(explanation.Importance.Sums.Positions);
        return Section(
            "What the model relies on",
            Note($"Measured on held-out subjects. {Caution}"),
            ByView(explanation.Method, Effect, explanation.Importance, signed: false),
            explanation.Importance.ByChannel.Count + explanation.Importance.ByBand.Count < 2
                ? None
                : Join(Effects(scalp, explanation), Permutations(scalp, explanation)),
            Markup($"<h3>By class and by feature</h3>"),
            Maps(
                scalp,
                explanation.ForClass,
                "What speaks for each class in its own recordings: the mean effect of each channel in each band. "
                    + "Red raises the class's probability."
            ),
            Figure("The features that matter most.", Top(Effect, explanation.Importance.ByFeature, signed: false, 640)),
            explanation.Focus.Values.All(own => own.Count == 0)
                ? None
                : Markup($"<h3>Where and when it looks</h3>{NetworkSections.Focus(scalp, explanation.Focus, "Time within an epoch (s)")}")
        );
    }

    public static Html ByChannel(ScalpFigure? scalp, string measure, IReadOnlyDictionary<string, double> values, bool signed)
    {
        ScalpFigure.Scale scale = signed ? ScalpFigure.Scale.AboutZero(values.Values) : ScalpFigure.Scale.Spanning(values.Values);
        return values.Count == 0 ? Note("No feature belongs to one channel.")
            : scalp is null ? Top(measure, values, signed, 420)
            : Join(
                scalp.Draw($"{measure} by channel, highest at {values.MaxBy(channel => channel.Value).Key}", values, scale, named: true),
                scale.Bar()
            );
    }

    /// <summary>Only a model with a fusion trainer has views to show.</summary>
    public static Html ByView(string method, string measure, Attribution attribution, bool signed)
    {
        if (!method.Contains(ModelHead.LinearContributions, StringComparison.Ordinal) || attribution.ByView.Count < 2)
        {
            return None;
        }

        return Figure(
            "By view. A long bar comes from a view's weight, which is fixed beforehand, and from what the model found in it.",
            Top(measure, attribution.ByView, signed, 640)
        );
    }

    public static Html Top(string measure, IEnumerable<KeyValuePair<string, double>> values, bool signed, int width) =>
        Charts.Bars(measure, values.OrderByDescending(own => Math.Abs(own.Value)).Take(MostBars), signed, width);

    /// <summary>Classes × bands, all on one scale.</summary>
    public static Html Maps(ScalpFigure? scalp, IEnumerable<KeyValuePair<string, Attribution>> classes, string caption)
    {
        KeyValuePair<string, Attribution>[] known = [.. classes.Where(own => own.Value.ByChannel.Count > 0)];
        if (scalp is null || known.Length == 0)
        {
            return None;
        }

        string[] bands = [.. known[0].Value.ByBand.Keys.Where(band => known[0].Value.InBand(band).Count > 0)];
        ScalpFigure.Scale scale = ScalpFigure.Scale.AboutZero(
            known.SelectMany(own => bands.SelectMany(band => own.Value.InBand(band).Values))
        );
        return Figure(
            caption,
            Grid(
                ["", .. bands],
                known.Select(own =>
                    bands
                        .Select(band => (object)scalp.Draw($"The effect on {own.Key} in {band}", own.Value.InBand(band), scale))
                        .Prepend(own.Key)
                ),
                "maps"
            ),
            scale.Bar()
        );
    }

    private static Html Effects(ScalpFigure? scalp, CohortExplanation explanation) =>
        Join(
            Markup($"<h3>{explanation.Method}</h3>"),
            Row(
                Figure(
                    "By channel: how far its features move a probability, summed.",
                    ByChannel(scalp, Effect, explanation.Importance.ByChannel, signed: false)
                ),
                Figure(
                    "The same by band. Broadband is all the features of no one band, and a ratio counts for its numerator.",
                    Charts.Bars(Effect, explanation.Importance.ByBand, signed: false, 420)
                )
            )
        );

    private static Html Permutations(ScalpFigure? scalp, CohortExplanation explanation) =>
        Join(
            Markup($"<h3>Permutation importance</h3>"),
            Row(
                Figure(
                    "By channel: how much the log-loss rises when its features come from another subject.",
                    ByChannel(scalp, Rise, explanation.PermutationByChannel, signed: true)
                ),
                Figure(
                    "The same by band. At or below 0, the model does as well without it.",
                    Charts.Bars(Rise, explanation.PermutationByBand, signed: true, 420)
                )
            )
        );
}
