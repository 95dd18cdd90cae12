using System.Globalization;
using System.Text;

namespace NeuroML;

/// <summary>Fits boosted trees with LightGBM, and takes them over as a <see cref="TreeEnsemble"/>.</summary>
internal static class LightGbmBooster
{
    // Below this many values a histogram is built faster than threads can be woken.
    private const long ValuesPerThread = 500_000;

    // These are the defaults that BoostedTreesOptions documents.
    private const double UsualL1 = 0.01;
    private const double UsualL2 = 1;
    private const double UsualRowShare = 0.8;

    // A smaller sample could miss a class altogether, so every round then takes all the rows.
    private const int FewestSampledRows = 8;

    // A table whose rows weigh less than this in all gets a lower limit on its leaves, in proportion.
    private const double WeightForFullHessian = 50;

    // A usual model's text fits into this many bytes. LightGBM says how many a larger one needs.
    private const int UsualModelBytes = 4 << 20;

    public static TreeEnsemble Train(TrainingSet data, BoostedTreesOptions options, int seed)
    {
        long values = (long)data.Count * data.Width;
        if (values > Array.MaxLength)
        {
            throw new InvalidInputException(
                Say($"`boosted-trees` takes at most {Array.MaxLength:N0} values, and has {data.Count:N0} rows of {data.Width:N0}. ")
                    + "Pool the epochs, or crop the recordings."
            );
        }

        return LightGbmThreads.Shared.Run(values / ValuesPerThread, threads => Train(data, options, seed, threads));
    }

    // A leaf needs a hessian of 1 and no least number of rows, as in XGBoost, which the voting paper uses. A small table may have less
    // than that in all. Histograms built feature by feature are the same at any number of threads.
    private static string Parameters(TrainingSet data, BoostedTreesOptions options, int seed, int threads)
    {
        string objective = data.ScoreCount switch
        {
            1 => "objective=regression num_class=1",
            2 => "objective=binary num_class=1",
            _ => Say($"objective=multiclass num_class={data.ScoreCount}"),
        };
        double rowShare = options.RowShare ?? UsualRowShare;
        double bagging = data.Count * rowShare < FewestSampledRows ? 1 : rowShare;
        double leastHessian = Math.Min(1, data.Weights.Sum() / WeightForFullHessian);
        return Say(
            $"{objective} metric=none verbosity=-1 seed={seed} num_threads={threads} deterministic=true force_col_wise=true "
                + $"learning_rate={options.LearningRate:R} max_depth={options.MaxDepth} num_leaves={1 << options.MaxDepth} "
                + $"bagging_fraction={bagging:R} bagging_freq=1 feature_fraction={options.FeatureShare:R} "
                + $"lambda_l1={options.L1 ?? UsualL1:R} lambda_l2={options.L2 ?? UsualL2:R} max_bin={options.Bins} "
                + $"min_data_in_leaf=1 min_data_in_bin=1 min_sum_hessian_in_leaf={leastHessian:R} "
                + $"use_missing=false feature_pre_filter=false"
        );
    }

    private static TreeEnsemble Train(TrainingSet data, BoostedTreesOptions options, int seed, int threads)
    {
        string parameters = Parameters(data, options, seed, threads);
        float[] labels = data.Targets ?? Array.ConvertAll(data.Labels, label => (float)label);
        float[] values = GC.AllocateUninitializedArray<float>(data.Count * data.Width);
        for (int row = 0; row < data.Count; row++)
        {
            data.Rows[row].CopyTo(values, row * data.Width);
        }

        nint dataset = 0;
        nint booster = 0;
        try
        {
            LightGbmApi.Check(
                LightGbmApi.CreateDataset(values, LightGbmApi.Float32, data.Count, data.Width, 1, parameters, 0, out dataset)
            );
            LightGbmApi.Check(LightGbmApi.SetField(dataset, "label", labels, data.Count, LightGbmApi.Float32));
            if (data.Weights.Any(weight => weight != 1))
            {
                LightGbmApi.Check(LightGbmApi.SetField(dataset, "weight", data.Weights, data.Count, LightGbmApi.Float32));
            }

            LightGbmApi.Check(LightGbmApi.CreateBooster(dataset, parameters, out booster));

            // A round that finds no split does not end the training, since the next one draws other rows and features.
            for (int round = 0; round < options.Rounds; round++)
            {
                Compute.Current.Cancellation.ThrowIfCancellationRequested();
                LightGbmApi.Check(LightGbmApi.Boost(booster, out _));
            }

            // With two classes the trees give the second one's log-odds, and the first one's sum stays 0.
            IEnumerable<string> texts = Dump(booster).Split("end of trees")[0].Split("\nTree=").Skip(1);
            Tree[] trees = [.. texts.Select((text, index) => ParseTree(text, data.ScoreCount == 2 ? 1 : index % data.ScoreCount))];
            bool isRegression = data.Task == PredictionTask.Regression;
            return new TreeEnsemble(trees, data.ScoreCount, isRegression ? TreeEnsemble.Combination.Sum : TreeEnsemble.Combination.Softmax);
        }
        finally
        {
            _ = LightGbmApi.FreeBooster(booster);
            _ = LightGbmApi.FreeDataset(dataset);
        }
    }

    private static string Dump(nint booster)
    {
        byte[] text = new byte[UsualModelBytes];
        while (true)
        {
            LightGbmApi.Check(LightGbmApi.SaveModel(booster, 0, -1, 0, text.Length, out long length, text));
            if (length <= text.Length)
            {
                return Encoding.UTF8.GetString(text, 0, (int)length - 1);
            }

            text = new byte[length];
        }
    }

    private static Tree ParseTree(string text, int output)
    {
        Dictionary<string, string> fields = text.Split('\n')
            .Select(line => line.Split('='))
            .Where(parts => parts.Length == 2)
            .ToDictionary(parts => parts[0], parts => parts[1]);
        return Tree.OfBooster(
            Field<int>("split_feature"),
            Field<double>("threshold"),
            Field<int>("left_child"),
            Field<int>("right_child"),
            Field<float>("leaf_value"),
            output
        );

        T[] Field<T>(string name)
            where T : IParsable<T> =>
            Array.ConvertAll(
                fields[name].Split(' ', StringSplitOptions.RemoveEmptyEntries),
                value => T.Parse(value, CultureInfo.InvariantCulture)
            );
    }
}
