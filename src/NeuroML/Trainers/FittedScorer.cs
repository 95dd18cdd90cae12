using MathNet.Numerics.Statistics;

namespace NeuroML;

/// <summary>A scorer with what it needs of its training data afterward.</summary>
/// <param name="Scorer">It takes finite features.</param>
/// <param name="Means">Each feature's, which stands in for a missing value.</param>
/// <param name="Background">Typical rows, as many of each class, against which an answer is explained.</param>
internal sealed record FittedScorer(IScorer Scorer, float[] Means, float[][] Background)
{
    private const int BackgroundRows = 12;
    private const int LeastSubjects = 3;
    private const int MostRows = 15;

    /// <summary>Each typical row is the median of several people, so that a model holds no one person's features.</summary>
    public static FittedScorer Of(IScorer scorer, float[] means, TrainingSet data)
    {
        if (scorer.Baseline is { } baseline)
        {
            return new FittedScorer(scorer, means, [baseline]);
        }

        int[][][] classes =
        [
            .. Enumerable
                .Range(0, data.Count)
                .GroupBy(row => data.Labels[row])
                .OrderBy(rows => rows.Key)
                .Select(rows => rows.GroupBy(row => data.Subjects[row]).Select(subjectRows => subjectRows.ToArray()).ToArray()),
        ];
        int groups = Math.Max(1, Math.Min(BackgroundRows / classes.Length, classes.Min(people => people.Length) / LeastSubjects));
        return new FittedScorer(
            scorer,
            means,
            [.. classes.SelectMany(people => people.Index().GroupBy(person => person.Index % groups, person => person.Item)).Select(Median)]
        );

        float[] Median(IEnumerable<int[]> people)
        {
            float[][] rows = [.. people.Take(MostRows).Select(subjectRows => data.Rows[subjectRows[subjectRows.Length / 2]])];
            return [.. means.Select((_, f) => ArrayStatistics.MedianInplace(Array.ConvertAll(rows, row => row[f])))];
        }
    }

    public static FittedScorer Read(BinaryReader reader, Func<BinaryReader, IScorer> readScorer)
    {
        float[] means = reader.ReadArray<float>();
        float[][] background = [.. reader.ReadArray<float>().Chunk(means.Length)];
        return new FittedScorer(readScorer(reader), means, background);
    }

    /// <summary>It fills in the missing values of <paramref name="features"/>.</summary>
    public float[] Scores(float[] features) => Scorer.Scores(TrainingTable.Filled(features, Means));

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<float>(Means);
        writer.WriteArray<float>([.. Background.SelectMany(row => row)]);
        Scorer.Write(writer);
    }
}
