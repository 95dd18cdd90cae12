namespace NeuroML;

/// <summary>The range of each feature's mean over the training recordings: the middle 95%, and a margin on either side.</summary>
internal sealed record FeatureRanges(float[] Low, float[] High)
{
    /// <summary>This share of the features may always lie outside their ranges.</summary>
    public const double LeastTolerance = 0.08;

    // With fewer subjects than this, a range says nothing about their population.
    private const int FewestSubjects = 5;

    // Only the share that lies outside matters, and this many features show it. The others keep an empty range.
    private const int MostFeatures = 2000;

    // A recording with half of its features outside is always flagged, however much the training subjects differed.
    private const double MostTolerance = 0.5;

    // New subjects get this much more room than the held-out training subjects needed.
    private const double ToleranceOverHeldOut = 1.5;
    private const int NoSubject = -1;

    // The margin is half of the range. Fewer subjects than this span too little of their population, and get a wider one.
    private const double SubjectsForUsualMargin = 24;

    public static FeatureRanges None { get; } = new([], []);

    /// <summary>Returns how many of some sorted values lie beyond their middle 95% at each end, which is one in 40.</summary>
    public static int Trimmed(int count) => count / 40;

    /// <summary>
    /// Fits the ranges, and the tolerance: the share of its features that a sound recording may have outside them. Each subject is held
    /// out in turn to find the tolerance, since correlated features leave their ranges together.
    /// </summary>
    /// <param name="means">The features' means, as recordings × features.</param>
    /// <param name="subjects">A number for each recording that stands for its subject.</param>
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
            (ranges.Low[f], ranges.High[f]) = feature.RangeWithout(NoSubject);
            if (ranges.High[f] > ranges.Low[f])
            {
                feature.CountHeldOutOutside(outside);
            }
        }

        Array.Sort(outside);
        double heldOut = outside[^(1 + Trimmed(outside.Length))] / (double)Math.Max(1, ranges.Varying().Count());
        return (ranges, Math.Clamp(ToleranceOverHeldOut * heldOut, LeastTolerance, MostTolerance));
    }

    /// <summary>Returns the share of a recording's features that lie outside their ranges, and the farthest one, or −1.</summary>
    /// <param name="means">The recording's mean of each feature.</param>
    /// <param name="stretch">The factor by which each range is first stretched about its middle.</param>
    public (double Share, int Farthest) Outside(float[] means, double stretch = 1)
    {
        int[] varying = [.. Varying()];
        int[] outside = Array.FindAll(varying, f => Distance(f) > stretch);
        if (outside.Length == 0)
        {
            return (Share: 0, Farthest: -1);
        }

        return ((double)outside.Length / varying.Length, outside.MaxBy(Distance));

        // The distance is 0 in the middle of the range, and 1 at either end.
        double Distance(int f) => Math.Abs((2 * means[f]) - Low[f] - High[f]) / (High[f] - Low[f]);
    }

    /// <summary>Returns the features that varied in training. A constant one, such as a pixel outside the head, says nothing.</summary>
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
                    bool isOutside = direction > 0 ? _values[i] < low : _values[i] > high;
                    if (!isOutside)
                    {
                        break;
                    }

                    outside[_rows[i]]++;
                }
            }
        }

        /// <summary>Returns one end of the middle 95% of the values, leaving out one subject's.</summary>
        private float Edge(int leftOut, int start, int direction)
        {
            int passed = 0;
            for (int i = start; i >= 0 && i < _count; i += direction)
            {
                if (subjects[_rows[i]] == leftOut)
                {
                    continue;
                }

                if (passed == Trimmed(_count))
                {
                    return _values[i];
                }

                passed++;
            }

            return float.NaN;
        }
    }
}
