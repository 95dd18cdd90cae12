namespace NeuroML;

/// <summary>The range of each feature's mean over a training recording: the middle 95%, and a margin on either side.</summary>
internal sealed record FeatureRanges(float[] Low, float[] High)
{
    /// <summary>This share of the features may always lie outside their ranges.</summary>
    public const double LeastTolerance = 0.08;

    private const int FewestSubjects = 5;

    // Only the share that lies outside matters, and this many features show it. The others keep an empty range.
    private const int MostFeatures = 2000;
    private const double MostTolerance = 0.5;
    private const double ToleranceOverHeldOut = 1.5;

    // The margin is half of the range. Fewer subjects than this span too little of their population, and get a wider one.
    private const double SubjectsForUsualMargin = 24;

    public static FeatureRanges None { get; } = new([], []);

    /// <summary>How many of some sorted values lie beyond their middle 95% at each end.</summary>
    public static int Trimmed(int count) => count / 40;

    /// <summary>
    /// Also gives the share of its features that a sound recording may have outside. Each subject is held out in turn to find it, since
    /// features that go together leave their ranges together.
    /// </summary>
    /// <param name="means">Recordings × features.</param>
    /// <param name="subjects">For each recording, a number that stands for its subject.</param>
    public static (FeatureRanges Ranges, double Tolerance) Fit(float[][] means, int[] subjects)
    {
        int subjectCount = subjects.Distinct().Count();
        if (subjectCount < FewestSubjects)
        {
            return (None, LeastTolerance);
        }

        float margin = (float)(Math.Sqrt(Math.Max(1, SubjectsForUsualMargin / subjectCount)) / 2);
        FeatureRanges ranges = new(new float[means[0].Length], new float[means[0].Length]);
        SortedFeature feature = new(subjects, margin);
        int[] outside = new int[means.Length];
        foreach (int f in Sampling.Indices(ranges.Low.Length, MostFeatures))
        {
            feature.Load(means, f);
            (ranges.Low[f], ranges.High[f]) = feature.RangeWithout(subject: -1);
            if (ranges.High[f] > ranges.Low[f])
            {
                feature.CountHeldOutOutside(outside);
            }
        }

        Array.Sort(outside);
        double heldOut = outside[^(1 + Trimmed(outside.Length))] / (double)Math.Max(1, ranges.Varying().Count());
        return (ranges, Math.Clamp(ToleranceOverHeldOut * heldOut, LeastTolerance, MostTolerance));
    }

    /// <summary>The share of a recording's features that lie outside, and the farthest one, or −1.</summary>
    /// <param name="means">One for each feature.</param>
    /// <param name="stretch">The factor by which each range is first stretched about its middle.</param>
    public (double Share, int Farthest) Outside(float[] means, double stretch = 1)
    {
        double Distance(int f) => Math.Abs((2 * means[f]) - Low[f] - High[f]) / (High[f] - Low[f]);
        int[] varying = [.. Varying()];
        int[] outside = Array.FindAll(varying, f => Distance(f) > stretch);
        return outside.Length == 0 ? (0, -1) : ((double)outside.Length / varying.Length, outside.MaxBy(Distance));
    }

    /// <summary>A feature that never varied in training, such as a pixel outside the head, says nothing either way.</summary>
    public IEnumerable<int> Varying() => Enumerable.Range(0, Low.Length).Where(f => High[f] > Low[f]);

    /// <summary>One feature's finite values in order. Its buffers serve one feature after another.</summary>
    private sealed class SortedFeature(int[] subjects, float margin)
    {
        private readonly float[] _values = new float[subjects.Length];
        private readonly int[] _rows = new int[subjects.Length];
        private int _count;

        public void Load(float[][] means, int feature)
        {
            _count = 0;
            for (int row = 0; row < means.Length; row++)
            {
                if (float.IsFinite(means[row][feature]))
                {
                    _values[_count] = means[row][feature];
                    _rows[_count++] = row;
                }
            }

            Array.Sort(_values, _rows, 0, _count);
        }

        public (float Low, float High) RangeWithout(int subject)
        {
            float low = Edge(subject, start: 0, direction: 1);
            float high = Edge(subject, start: _count - 1, direction: -1);
            return (low - (margin * (high - low)), high + (margin * (high - low)));
        }

        /// <summary>Adds one for each recording that lies outside the range of the other subjects.</summary>
        public void CountHeldOutOutside(int[] outside)
        {
            // It works inward from each end, and stops at the first recording that lies inside.
            foreach (int direction in (ReadOnlySpan<int>)[1, -1])
            {
                int start = direction > 0 ? 0 : _count - 1;
                for (int i = start; i >= 0 && i < _count; i += direction)
                {
                    (float low, float high) = RangeWithout(subjects[_rows[i]]);
                    if (!(direction > 0 ? _values[i] < low : _values[i] > high))
                    {
                        break;
                    }

                    outside[_rows[i]]++;
                }
            }
        }

        private float Edge(int leftOut, int start, int direction)
        {
            int passed = 0;
            for (int i = start; i >= 0 && i < _count; i += direction)
            {
                if (subjects[_rows[i]] != leftOut && passed++ == Trimmed(_count))
                {
                    return _values[i];
                }
            }

            return float.NaN;
        }
    }
}
