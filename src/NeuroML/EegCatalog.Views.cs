namespace NeuroML;

// The stages that prepare a recording for the fusion trainer.
public sealed partial class EegCatalog
{
    /// <summary>Thins a dense cap out to a well-spread subset of at most this many channels.</summary>
    public IEstimator<ITransformer> SpreadChannels(int most = 64) => Stage(new SpreadChannelsStage { Most = most });

    /// <summary>Takes the whole recording as one epoch, in place of <see cref="Epoch"/>.</summary>
    public IEstimator<ITransformer> Whole() => Stage(new WholeRecordingStage());

    /// <summary>Cuts a few evenly spaced epochs, in place of <see cref="Epoch"/>.</summary>
    public IEstimator<ITransformer> Excerpts(double seconds = 8, int count = 4) =>
        Stage(new ExcerptsStage { Seconds = seconds, Count = count });

    /// <summary>Adds views of the <c>fusion</c> preset. They share one set of Fourier coefficients.</summary>
    /// <param name="names">The views to add, such as <c>classic</c> or <c>relative-spectrum</c>. With none, it adds all ten.</param>
    /// <exception cref="InvalidInputException">The preset has no view of such a name.</exception>
    public IEstimator<ITransformer> FusionViews(params IReadOnlyList<string> names)
    {
        Dictionary<string, Stage> views = Pipeline.Load("fusion").Features.ToDictionary(stage => (stage as ViewStage)?.Name ?? stage.Id);
        EstimatorChain<ITransformer> chain = new();
        foreach (string name in names.Count > 0 ? names : [.. views.Keys])
        {
            if (!views.TryGetValue(name, out Stage? view))
            {
                throw new InvalidInputException($"There is no view {Quoted(name)}. The views are: {Listed(views.Keys)}.");
            }

            chain = chain.Append(Stage(view));
        }

        return chain;
    }

    /// <summary>Adds one named view of any feature stages: each feature's median over short epochs.</summary>
    /// <param name="name">What explanations call the view: letters, digits and hyphens.</param>
    /// <param name="features">Single feature stages, such as <see cref="Entropy"/> or a <see cref="FeatureStage"/> of your own.</param>
    /// <param name="epochSeconds">The length of the epochs.</param>
    /// <exception cref="InvalidInputException">An estimator is a chain, or learns from other recordings.</exception>
    public IEstimator<ITransformer> View(string name, IReadOnlyList<IEstimator<ITransformer>> features, double epochSeconds = 5)
    {
        FeatureStage[] stages = [.. features.OfType<StageEstimator>().Select(estimator => estimator.Stage).OfType<FeatureStage>()];
        if (stages.Length < features.Count)
        {
            throw new InvalidInputException(
                $"`{nameof(features)}` takes single stages that compute features from one signal. "
                    + "List a chain's stages one by one, and append a stage that learns after the view."
            );
        }

        return Stage(
            new ViewStage
            {
                Name = name,
                Features = stages,
                EpochSeconds = epochSeconds,
            }
        );
    }
}
