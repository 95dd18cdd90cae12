namespace NeuroML.Evaluation;

/// <summary>What the models relied on for people that they had not seen. It shows what they use, and not what causes a disorder.</summary>
public sealed class CohortExplanation
{
    private const int EpochsForShap = 2, EpochsForShuffling = 4, LeastDonors = 4;
    private const double LeastProbability = 0.01;

    private readonly Dictionary<string, Attribution> _forClass;
    private readonly Dictionary<string, double> _channels = [], _bands = [];

    internal CohortExplanation(IReadOnlyList<string> classes, Part[] parts)
    {
        _forClass = classes.ToDictionary(name => name, _ => new Attribution());
        Dictionary<string, double> all = Counts(parts), explained = Counts(parts.Where(part => part.Size is not null));
        foreach (Part part in parts)
        {
            foreach (((bool isChannel, string name, string label), double rise) in part.Rises)
            {
                Dictionary<string, double> sums = isChannel ? _channels : _bands;
                sums[name] = sums.GetValueOrDefault(name) + (part.Weight * rise / all[label] / all.Count);
            }

            foreach ((string label, double[] sums) in part.Size is null ? [] : part.Own)
            {
                _forClass[label].Add(part.Places, f => part.Weight * sums[f] / explained[label]);
            }

            Importance.Add(part.Places, f => part.Size is null ? 0 : part.Weight * part.Size[f] / explained.Values.Sum());
        }

        static Dictionary<string, double> Counts(IEnumerable<Part> some) =>
            some.SelectMany(part => part.Labels.Select(label => (label, part.Weight))).GroupBy(row => row.label).ToDictionary(own => own.Key, own => own.Sum(row => row.Weight));
    }

    /// <summary>The mean size of each feature's SHAP values, in probability.</summary>
    public Attribution Importance { get; } = new();

    /// <summary>For each class, the mean SHAP values of its own recordings: how far each feature raised their probability of it.</summary>
    public IReadOnlyDictionary<string, Attribution> ForClass => _forClass;

    /// <summary>The rise in class-balanced log-loss when all of a channel's features come from another subject.</summary>
    public IReadOnlyDictionary<string, double> PermutationByChannel => _channels;

    /// <summary>The same for a band's.</summary>
    public IReadOnlyDictionary<string, double> PermutationByBand => _bands;

    /// <summary>Explains one model on some rows. It gives nothing if the model is not wholly of NeuroML's own trainers.</summary>
    /// <param name="model">Fitted on other subjects.</param>
    /// <param name="data">All rows.</param>
    /// <param name="tested">The rows to explain.</param>
    /// <param name="spare">Rows that lend their features if too few subjects are tested.</param>
    /// <param name="shap">Whether to compute SHAP values too.</param>
    /// <param name="seed">Pairs the subjects.</param>
    internal static Part[] Explain(ITransformer model, IDataView data, LabelledRow[] tested, LabelledRow[] spare, bool shap, int seed)
    {
        List<string> classes = [.. ScoreColumns.ClassesOf(model.GetOutputSchema(data.Schema)).Names];
        SplitMix random = new(seed);
        HashSet<LabelledRow> own = [.. tested];
        LabelledRow[] rows = [.. tested.Concat(tested.DistinctBy(row => row.Subject).Count() < LeastDonors ? spare.OrderBy(_ => random.NextDouble()).Take(LeastDonors) : []).OrderBy(row => row.Index)];
        ModelHead[] heads = ModelHead.Of(model);
        return heads.Any(head => head.Voters.Any(voter => voter.Fitted is null)) ? [] : [.. heads.Select(head =>
        {
            (FeaturePlaces places, float[][][] features) = head.Read(LabelledRow.Subset(data, rows));
            int[] usable = [.. Enumerable.Range(0, rows.Length).Where(i => features[i].Length > 0).OrderBy(_ => random.NextDouble())];
            int[] explained = [.. usable.Where(i => own.Contains(rows[i]) && classes.Contains(rows[i].Label))];
            ILookup<(bool, string), int> groups = places.Slots.SelectMany((_, f) => places.Channels[f].Select(name => ((true, name), f)).Append(((false, places.Bands[f]), f)))
                .ToLookup(member => member.Item1, member => member.f);
            (double[] Rises, double[]? Shares)[] results = Compute.Current.Map(explained.Length, n =>
            {
                int i = explained[n], label = classes.IndexOf(rows[i].Label), next = Array.IndexOf(usable, i);
                int donor = usable[next..].Concat(usable).FirstOrDefault(other => rows[other].Subject != rows[i].Subject, i);
                (float[][] mine, float[][] theirs) = (Spread(features[i], EpochsForShuffling), Spread(features[donor], EpochsForShuffling));
                double Loss(IEnumerable<int> taken) => -Math.Log(Math.Max(LeastProbability, head.Probabilities([.. mine.Select((epoch, e) => Mixed(epoch, theirs[e % theirs.Length], taken))])[label]));
                double usual = Loss([]);
                return (groups.Select(group => Loss(group) - usual).ToArray(), shap ? Shapley.Of(head, Spread(features[i], EpochsForShap), classes.Count) : null);
            });
            return Sum(head.Weight, places, classes, [.. groups.Select(group => group.Key)], [.. explained.Select(i => rows[i].Label)], results);
        }).Where(part => part.Labels.Length > 0)];
    }

    private static float[][] Spread(float[][] epochs, int most) => epochs.Length <= most ? epochs : [.. Enumerable.Range(0, most).Select(k => epochs[((2 * k) + 1) * epochs.Length / (2 * most)])];

    private static float[] Mixed(float[] own, float[] donor, IEnumerable<int> taken)
    {
        float[] mixed = [.. own];
        foreach (int f in taken)
        {
            mixed[f] = donor[f];
        }

        return mixed;
    }

    private static Part Sum(double weight, FeaturePlaces places, List<string> classes, (bool IsChannel, string Name)[] groups, string[] labels, (double[] Rises, double[]? Shares)[] results)
    {
        Part part = new(weight, places, labels, [], [], results.All(result => result.Shares is not null) ? new double[places.Slots.Length] : null);
        foreach ((string label, (double[] rises, double[]? shares)) in labels.Zip(results))
        {
            foreach (((bool isChannel, string name), double rise) in groups.Zip(rises))
            {
                part.Rises[(isChannel, name, label)] = part.Rises.GetValueOrDefault((isChannel, name, label)) + rise;
            }

            (double[] sums, int own) = (part.Own[label] = part.Own.GetValueOrDefault(label) ?? new double[places.Slots.Length], classes.IndexOf(label));
            for (int i = 0; part.Size is not null && i < shares!.Length; i++)
            {
                part.Size[i / classes.Count] += Math.Abs(shares[i]) / classes.Count;
                sums[i / classes.Count] += i % classes.Count == own ? shares[i] : 0;
            }
        }

        return part;
    }

    /// <summary>Sums over the rows that one head of one model was tested on. Without SHAP values, <c>Size</c> is null.</summary>
    internal sealed record Part(
        double Weight, FeaturePlaces Places, string[] Labels, Dictionary<(bool IsChannel, string Name, string Label), double> Rises, Dictionary<string, double[]> Own, double[]? Size);
}
