namespace NeuroML.Evaluation;

/// <summary>Brings together what single networks show of single epochs, over a vote, a recording or a class.</summary>
internal static class Foci
{
    private const int MaxSteps = 40;
    private const int SecondsDecimals = 4;

    /// <summary>Returns where a head's networks look in one epoch, and when its features move one output.</summary>
    /// <param name="head">The scorers.</param>
    /// <param name="origins">Its features.</param>
    /// <param name="epoch">Their values.</param>
    /// <param name="shares">Features × outputs, as <see cref="Shapley.Of"/> gives them for that epoch.</param>
    /// <param name="output">The class, or 0 in a regression.</param>
    /// <param name="span">The epoch's time.</param>
    public static Focus[] InEpoch(ModelHead head, FeatureOrigins origins, float[] epoch, double[] shares, int output, EpochSpan span)
    {
        double[] byStep = SharesByStep(origins.Steps, shares, output);
        Focus ofShares = new(
            head.Method,
            new Dictionary<string, double>(),
            [.. byStep.Select((sum, step) => ((step + 0.5) / byStep.Length, sum))]
        );
        IEnumerable<Focus> ofNetworks = head.Voters.SelectMany(voter =>
            (voter.Fitted.Scorer as INetwork)?.Focus(TrainingTable.Filled(epoch, voter.Fitted.Means), output) ?? []
        );
        return [.. Mean(ofNetworks).Prepend(ofShares).Select(focus => InSeconds(focus, span))];
    }

    /// <summary>Returns one focus of each kind, with the mean at each channel and at each time.</summary>
    public static Focus[] Mean(IEnumerable<Focus> all) => [.. all.GroupBy(focus => focus.Kind).Select(MeanOfKind)];

    /// <summary>Leaves out a course over time that has a single step, and any focus that then shows nothing.</summary>
    public static Focus[] WorthShowing(IEnumerable<Focus> all) =>
        [
            .. all.Select(focus => focus.ByTime.Count < 2 ? focus with { ByTime = [] } : focus)
                .Where(focus => focus.ByTime.Count + focus.ByChannel.Count > 0),
        ];

    private static double[] SharesByStep(TimeSteps time, double[] shares, int output)
    {
        int outputs = shares.Length / time.Step.Length;
        double[] sums = new double[Math.Min(MaxSteps, time.Count)];
        foreach ((int feature, int step) in time.Step.Index())
        {
            double share = shares[(feature * outputs) + output];
            if (step >= 0)
            {
                sums[step * sums.Length / time.Count] += share;
                continue;
            }

            // A feature of the whole epoch is spread over all the steps.
            foreach (ref double sum in sums.AsSpan())
            {
                sum += share / sums.Length;
            }
        }

        return sums;
    }

    // Until here, times are shares of the epoch's length.
    private static Focus InSeconds(Focus focus, EpochSpan span)
    {
        double Seconds(double share) => Math.Round(span.OnsetSeconds + (share * span.Seconds), SecondsDecimals);
        return focus with { ByTime = span.Seconds > 0 ? [.. focus.ByTime.Select(point => (Seconds(point.Seconds), point.Value))] : [] };
    }

    private static Focus MeanOfKind(IGrouping<string, Focus> foci)
    {
        Dictionary<string, double> byChannel = foci.SelectMany(focus => focus.ByChannel)
            .GroupBy(channel => channel.Key, channel => channel.Value)
            .ToDictionary(channel => channel.Key, channel => channel.Average());
        IEnumerable<(double, double)> byTime = foci.SelectMany(focus => focus.ByTime)
            .GroupBy(point => point.Seconds, point => point.Value)
            .OrderBy(time => time.Key)
            .Select(time => (time.Key, time.Average()));
        return new Focus(foci.Key, byChannel, [.. byTime]);
    }
}
