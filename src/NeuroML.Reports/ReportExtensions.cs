namespace NeuroML.Reports;

/// <summary>Results as pages that need no other file, no network and no script.</summary>
public static class ReportExtensions
{
    /// <summary>The text of report.html.</summary>
    public static string ToHtml(this CohortResult result) => ResultPage.Of(result);

    /// <summary>The page that <c>neuroml explain</c> writes.</summary>
    public static string ToHtml(this RecordingExplanation explanation) => ExplanationPage.Of(explanation);

    /// <summary>As <see cref="CohortResult.Save"/>, with report.html.</summary>
    /// <exception cref="InvalidInputException">The folder cannot be written, or the disk is full.</exception>
    public static void SaveWithReport(this CohortResult result, string folder, CancellationToken cancellation = default) =>
        SaveAll([(result, folder)], cancellation);

    internal static void SaveAll(IEnumerable<(CohortResult Result, string Folder)> results, CancellationToken cancellation) =>
        ResultFiles.Save(
            [
                .. results.Select(own =>
                    (own.Folder, own.Result.Files.Append((ResultFiles.Report, stream => ResultFiles.Write(stream, own.Result.ToHtml()))))
                ),
            ],
            cancellation
        );
}
