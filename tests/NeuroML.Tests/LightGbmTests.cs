namespace NeuroML.Tests;

public sealed class LightGbmTests
{
    private static readonly BoostedTreesOptions Options = new() { Engine = BoostingEngine.LightGbm };

    [Theory]
    [InlineData(2)]
    [InlineData(16)]
    public void Fits_that_run_side_by_side_have_one_thread_count_within_the_processors(int processors)
    {
        LightGbmThreads gate = new(processors);
        List<int> running = [];
        new Compute(4096, 0, TestContext.Current.CancellationToken).Map(24, job =>
            gate.Run(useful: 24 - job, threads =>
            {
                lock (running)
                {
                    running.Add(threads);
                    Assert.Single(running.Distinct());
                    Assert.True(threads == 1 || running.Sum() <= processors);
                }

                Thread.Sleep(5);
                lock (running)
                {
                    return running.Remove(threads);
                }
            })
        );
    }

    [Fact]
    public void Tables_of_different_sizes_give_the_same_trees_under_thousands_of_threads()
    {
        Assert.SkipUnless(LightGbmApi.IsAvailable, "LightGBM cannot load here.");
        SplitMix random = new(1);
        float[][] rows = [.. Enumerable.Range(0, 26_000 * 40).Select(_ => (float)random.NextDouble()).Chunk(40)];
        int[] sizes = [26_000, 3000, 25_500, 9000];
        float[] Scores(int job)
        {
            IScorer model = (Options with { Rounds = 5 }).Train(SetOf(rows[..sizes[job]], row => row[0] + row[1] > 1), seed: 1);
            return [.. rows.Take(50).SelectMany(row => model.Scores(row))];
        }

        Assert.Equal(new Compute(1, 0, default).Map(sizes.Length, Scores), new Compute(4096, 0, default).Map(sizes.Length, Scores));
    }

    [Fact]
    public void Thousands_of_threads_are_cut_to_a_few_for_each_processor()
    {
        MLContext ml = new();
        ml.ConfigureEeg(new() { Threads = 1_000_000 });
        Assert.Equal(4 * Environment.ProcessorCount, Workspace.Of(ml).Compute.ThreadCount);
    }

    [Fact]
    public void A_round_without_a_split_does_not_end_the_training()
    {
        Assert.SkipUnless(LightGbmApi.IsAvailable, "LightGBM cannot load here.");

        // The first feature is the class. Each of the others marks one row, which is too little for a leaf.
        static float[] Row(int i) => [i % 2, .. Enumerable.Range(1, 19).Select(feature => Convert.ToSingle(feature == i))];
        float[][] rows = [.. Enumerable.Range(0, 100).Select(Row)];
        IScorer model = (Options with { FeatureShare = 0.1 }).Train(SetOf(rows, row => row[0] > 0), seed: 1);

        Assert.InRange(model.Scores(rows[51])[1], 0.8, 1);
    }

    [Fact]
    public void Features_that_never_vary_give_the_share_of_each_class()
    {
        Assert.SkipUnless(LightGbmApi.IsAvailable, "LightGBM cannot load here.");
        int row = 0;
        TrainingSet data = SetOf([.. Enumerable.Range(0, 40).Select(_ => new float[3])], _ => row++ < 10);
        Assert.Equal(0.25, Options.Train(data, seed: 1).Scores(new float[3])[1], 0.001);
    }

    [Fact]
    public void A_table_that_no_array_can_hold_is_refused()
    {
        Assert.SkipUnless(LightGbmApi.IsAvailable, "LightGBM cannot load here.");
        TrainingSet data = SetOf([.. Enumerable.Repeat(new float[1 << 20], 2048)], _ => true);
        Assert.Contains("Pool the epochs", Assert.Throws<InvalidInputException>(() => Options.Train(data, seed: 1)).Message);
    }

    [Fact]
    public void A_failed_allocation_is_a_lack_of_memory() =>
        Assert.IsType<OutOfMemoryException>(LightGbmApi.Failure("std::bad_alloc"), exactMatch: false);

    private static TrainingSet SetOf(float[][] rows, Func<float[], bool> isSecondClass) =>
        new(rows, [.. rows.Select(row => isSecondClass(row) ? 1 : 0)], [.. rows.Select(_ => 1f)], [.. rows.Select(_ => "")], ClassCount: 2);
}
