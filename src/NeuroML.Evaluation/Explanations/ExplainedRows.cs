using System.Numerics.Tensors;

namespace NeuroML.Evaluation;

/// <summary>Sums over the rows that one head of one model was tested on.</summary>
/// <param name="Weight">The head's share of the model.</param>
/// <param name="Method">As <see cref="CohortExplanation.Method"/>.</param>
/// <param name="Labels">Each row's class.</param>
/// <param name="Rises">In log-loss, when a channel's or a band's features come from someone else.</param>
/// <param name="Own">By class: the shares in that class's probability, in its rows.</param>
/// <param name="Size">Of all shares. Null if they were not asked for.</param>
/// <param name="Focus">By class: the mean of its rows.</param>
internal sealed record ExplainedRows(
    double Weight,
    string Method,
    string[] Labels,
    ExplainedRows.Rise[] Rises,
    Dictionary<string, FeatureSums> Own,
    FeatureSums? Size,
    Dictionary<string, Focus[]> Focus
)
{
    private const int EpochsForShares = 2;
    private const int EpochsForShuffling = 4;
    private const int LeastDonors = 4;
    private const int MostOfClass = 200;
    private const double LeastProbability = 0.01;

    /// <summary>Explains one model on some rows. It gives nothing if the model is not wholly of NeuroML's own trainers.</summary>
    /// <param name="model">Fitted on other subjects.</param>
    /// <param name="data">All rows.</param>
    /// <param name="tested">The rows to explain. Of a large class, a sample is enough.</param>
    /// <param name="spare">Rows that lend their features if too few subjects are tested.</param>
    /// <param name="shares">Whether to share out the probabilities too.</param>
    /// <param name="seed">Pairs the subjects.</param>
    public static ExplainedRows[] Of(ITransformer model, IDataView data, LabelledRow[] tested, LabelledRow[] spare, bool shares, int seed)
    {
        List<string> classes = [.. ScoreColumns.ClassesOf(model.GetOutputSchema(data.Schema)).Names];
        SplitMix random = new(seed);
        HashSet<LabelledRow> own =
        [
            .. tested
                .GroupBy(row => row.Label)
                .SelectMany(same => same.Count() <= MostOfClass ? same : same.OrderBy(_ => random.NextDouble()).Take(MostOfClass)),
        ];
        LabelledRow[] rows =
        [
            .. own.Concat(
                    own.DistinctBy(row => row.Subject).Count() < LeastDonors
                        ? spare.OrderBy(_ => random.NextDouble()).Take(LeastDonors)
                        : []
                )
                .OrderBy(row => row.Index),
        ];
        ModelHead[] heads = ModelHead.Of(model);
        return heads.Any(head => head.Voters.Any(voter => voter.Fitted is null))
            ? []
            :
            [
                .. heads
                    .Select(head =>
                    {
                        (FeaturePlaces places, ModelHead.Row[] read) = head.Read(LabelledRow.Subset(data, rows), EpochsForShuffling);
                        int[] usable =
                        [
                            .. Enumerable.Range(0, rows.Length).Where(i => read[i].Epochs.Length > 0).OrderBy(_ => random.NextDouble()),
                        ];
                        int[] explained = [.. usable.Where(i => own.Contains(rows[i]) && classes.Contains(rows[i].Label))];
                        ILookup<(bool IsChannel, string Name), int> groups = places
                            .Slots.SelectMany(
                                (_, f) => places.Channels[f].Select(name => ((true, name), f)).Append(((false, places.Bands[f]), f))
                            )
                            .ToLookup(member => member.Item1, member => member.f);
                        return Sum(head, places, classes, Compute.Current.Map(explained.Length, n =>
                            {
                                int i = explained[n];
                                int label = classes.IndexOf(rows[i].Label);
                                int next = Array.IndexOf(usable, i);
                                float[][] theirs = read[
                                    usable[next..].Concat(usable).FirstOrDefault(other => rows[other].Subject != rows[i].Subject, i)
                                ].Epochs;
                                double Loss(IEnumerable<int> taken) =>
                                    -Math.Log(
                                        Math.Max(
                                            LeastProbability,
                                            head.Probabilities([
                                                .. read[i].Epochs.Select((epoch, e) => Mixed(epoch, theirs[e % theirs.Length], taken)),
                                            ])[label]
                                        )
                                    );
                                double usual = Loss([]);
                                float[][] epochs = shares ? ModelHead.Spread(read[i].Epochs, EpochsForShares) : [];
                                double[][] each = Array.ConvertAll(epochs, epoch => Shapley.Of(head, epoch, classes.Count));
                                return new One(
                                    rows[i].Label,
                                    [
                                        .. groups.Select(group => new Rise(
                                            group.Key.IsChannel,
                                            group.Key.Name,
                                            rows[i].Label,
                                            Loss(group) - usual
                                        )),
                                    ],
                                    each is [] ? [] : [.. each[0].Select((_, at) => each.Average(epoch => epoch[at]))],
                                    [
                                        .. epochs
                                            .Zip(each)
                                            .SelectMany(epoch =>
                                                Foci.InEpoch(
                                                    head,
                                                    places,
                                                    epoch.First,
                                                    epoch.Second,
                                                    label,
                                                    (0, read[usable[0]].Spans[0].Seconds)
                                                )
                                            ),
                                    ]
                                );
                            }));
                    })
                    .Where(part => part.Labels.Length > 0),
            ];
    }

    private static float[] Mixed(float[] own, float[] donor, IEnumerable<int> taken)
    {
        float[] mixed = [.. own];
        foreach (int f in taken)
        {
            mixed[f] = donor[f];
        }

        return mixed;
    }

    private static ExplainedRows Sum(ModelHead head, FeaturePlaces places, List<string> classes, One[] rows)
    {
        IGrouping<string, One>[] shared = [.. rows.Where(row => row.Shares.Length > 0).GroupBy(row => row.Label)];
        return new(
            head.Weight,
            head.Method,
            [.. rows.Select(row => row.Label)],
            [
                .. rows.SelectMany(row => row.Rises)
                    .GroupBy(rise => rise with { Value = 0 })
                    .Select(same => same.Key with { Value = same.Sum(rise => rise.Value) }),
            ],
            shared.ToDictionary(
                own => own.Key,
                own => FeatureSums.Of(places, f => own.Sum(row => row.Shares[(f * classes.Count) + classes.IndexOf(own.Key)]))
            ),
            shared is [] ? null : Sizes(head, places, classes.Count, rows),
            shared.ToDictionary(own => own.Key, own => Foci.Mean(own.SelectMany(row => row.Focus)))
        );
    }

    private static FeatureSums Sizes(ModelHead head, FeaturePlaces places, int classes, One[] rows)
    {
        if (head.Fusion is null)
        {
            return FeatureSums.Of(places, f =>
                rows.Sum(row => TensorPrimitives.SumOfMagnitudes(row.Shares.AsSpan(f * classes, classes))) / classes
            );
        }

        IEnumerable<Func<int, double>> effects = rows.SelectMany(row =>
            Enumerable.Range(0, classes).Select(Func<int, double> (k) => f => row.Shares[(f * classes) + k])
        );
        return FeatureSums.OfNetSizes(places, effects, 1.0 / classes);
    }

    public sealed record Rise(bool IsChannel, string Name, string Label, double Value);

    private sealed record One(string Label, Rise[] Rises, double[] Shares, Focus[] Focus);
}
