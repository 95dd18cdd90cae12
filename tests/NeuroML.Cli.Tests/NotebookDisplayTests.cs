using Microsoft.ML;
using NeuroML.Reports;

namespace NeuroML.Cli.Tests;

public sealed class NotebookDisplayTests(Trained trained) : Scratch
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    [Fact]
    public void A_users_text_stays_text_in_every_table_and_map()
    {
        string rows = string.Concat(
            Directory.GetFiles(trained.Cohort, "*.edf").Take(4).Select((path, i) => $"{path},{Markup}{i},{Markup}{i % 2}\n")
        );
        Cohort cohort = Cohort.Load(Write("cohort.csv", $"file,subject,label\n{rows}"));
        FeatureTable table = FeatureTable.Compute(new MLContext(1), cohort, Pipeline.Load(trained.Quick), cancellation: Cancellation);

        Assert.All(new object[] { cohort, table, Topomaps.Of(table, "log-band-power.alpha") }.Select(NotebookDisplay.Render), shown =>
        {
            Assert.Contains("&lt;img src=x", shown);
            Assert.DoesNotContain(Markup, shown);
        });
        Assert.Contains(
            "`log-band-power.alpha`",
            Assert.Throws<InvalidInputException>(() => Topomaps.Of(table, "log-band-power.alfa")).Message
        );
    }
}
