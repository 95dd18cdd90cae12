namespace NeuroML.Evaluation;

/// <summary>Brings what single networks show of single epochs together, over a vote, a recording or a class.</summary>
internal static class Foci
{
    private const int MostSteps = 40;

    /// <summary>Where a head's networks look in one epoch, and when its features move one class.</summary>
    /// <param name="head">The classifiers.</param>
    /// <param name="places">Its features.</param>
    /// <param name="epoch">Their values.</param>
    /// <param name="shares">Features × classes, as <see cref="Shapley.Of"/> gives them for that epoch.</param>
    /// <param name="target">The class.</param>
    /// <param name="span">When the epoch begins, and how long it lasts.</param>
    public static Focus[] InEpoch(
        ModelHead head,
        FeaturePlaces places,
        float[] epoch,
        double[] shares,
        int target,
        (double Onset, double Seconds) span
    )
    {
        int steps = Math.Min(MostSteps, places.Steps.Count);
        int classes = shares.Length / epoch.Length;
        double[] moved = new double[steps];
        foreach ((int f, int step) in places.Steps.Step.Index())
        {
            foreach (ref double sum in step < 0 ? moved.AsSpan() : moved.AsSpan(step * steps / places.Steps.Count, 1))
            {
                sum += shares[(f * classes) + target] / (step < 0 ? steps : 1);
            }
        }

        IEnumerable<Focus> looks = head.Voters.SelectMany(voter =>
            (voter.Fitted?.Scorer as INetwork)?.Focus(TrainingTable.Filled(epoch, voter.Fitted!.Means), target) ?? []
        );
        return
        [
            .. Mean(looks)
                .Prepend(
                    new Focus(head.Method, new Dictionary<string, double>(), [.. moved.Select((sum, step) => ((step + 0.5) / steps, sum))])
                )
                .Select(focus =>
                    focus with
                    {
                        ByTime =
                            span.Seconds > 0
                                ? [.. focus.ByTime.Select(at => (Math.Round(span.Onset + (at.Seconds * span.Seconds), 4), at.Value))]
                                : [],
                    }
                ),
        ];
    }

    /// <summary>One of each kind: the mean at each channel, and at each time.</summary>
    public static Focus[] Mean(IEnumerable<Focus> all) =>
        [
            .. all.GroupBy(focus => focus.Kind)
                .Select(same => new Focus(
                    same.Key,
                    same.SelectMany(focus => focus.ByChannel)
                        .GroupBy(own => own.Key, own => own.Value)
                        .ToDictionary(own => own.Key, own => own.Average()),
                    [
                        .. same.SelectMany(focus => focus.ByTime)
                            .GroupBy(at => at.Seconds, at => at.Value)
                            .OrderBy(own => own.Key)
                            .Select(own => (own.Key, own.Average())),
                    ]
                )),
        ];

    /// <summary>Leaves out a course over time that has a single step, and what then shows nothing.</summary>
    public static Focus[] Telling(IEnumerable<Focus> all) =>
        [
            .. all.Select(focus => focus.ByTime.Count < 2 ? focus with { ByTime = [] } : focus)
                .Where(focus => focus.ByTime.Count + focus.ByChannel.Count > 0),
        ];
}
