namespace NeuroML.Reports;

/// <summary>The words of an explanation that depend on what the model predicts.</summary>
/// <param name="Output">What a feature moves, as in "a probability".</param>
/// <param name="Loss">What permuting a feature raises.</param>
/// <param name="Groups">What the rows of the maps are.</param>
/// <param name="MapsCaption">What the maps of those groups show.</param>
internal sealed record ExplanationWords(string Output, string Loss, string Groups, string MapsCaption)
{
    private static readonly ExplanationWords OfClasses = new(
        "a probability",
        "log-loss",
        "class",
        "What speaks for each class in its own recordings: the mean effect of each channel in each band. "
            + "Red raises the class's probability."
    );

    private static readonly ExplanationWords OfValues = new(
        "the prediction",
        "absolute error",
        "half of the labels",
        "The mean effect of each channel in each band, among the low and the high labels. Red raises the prediction, and blue lowers it."
    );

    public static ExplanationWords For(PredictionTask task) => task == PredictionTask.Regression ? OfValues : OfClasses;
}
