using System.Text.Json.Nodes;
using CsCheck;

namespace NeuroML.Evaluation.Tests;

public sealed class StatisticsTests
{
    private static readonly JsonNode Reference = Repository.Reference("statistics");

    [Fact]
    public void McNemar_is_exact_unless_many_subjects_differ_by_unequal_amounts()
    {
        Assert.Equal(
            (double)Reference["mcnemar"]!,
            PairedTests.McNemar([.. Enumerable.Repeat(1, 13), .. Enumerable.Repeat(-1, 4), 0, 0]),
            1e-9
        );
        Assert.Equal(
            (double)Reference["clustered_mcnemar"]!,
            PairedTests.McNemar([.. Enumerable.Repeat(0.5, 6), 1, 1, 1, -0.5, -0.5, 0]),
            1e-9
        );
        Assert.Equal(
            (double)Reference["many_clusters_mcnemar"]!,
            PairedTests.McNemar([.. Enumerable.Repeat(0.5, 16), 1, 1, 1, .. Enumerable.Repeat(-0.5, 6)]),
            1e-9
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void DeLong_agrees_with_Obuchowskis_equations(int clustered)
    {
        JsonNode expected = Reference["delong"]![clustered]!;
        (double difference, double p, _) = PairedTests.DeLong(
            [.. Enumerable.Range(0, 60).Select(i => ($"s{i >> clustered}", i % 2))],
            Scores("first"),
            Scores("second")
        );
        Assert.Equal((double)expected["difference"]!, difference, 1e-9);
        Assert.Equal((double)expected["p"]!, p, 1e-9);

        float[][][] Scores(string key) =>
            [
                [.. expected[key].Numbers().Select(score => new[] { -(float)score, (float)score })],
            ];
    }

    [Fact]
    public void The_corrected_t_test_agrees_with_SciPy() =>
        Assert.Equal(
            (double)Reference["corrected_t"]!,
            PairedTests.CorrectedT([.. Signals.Noise(15, 7).Select(value => value + 0.3)], 0.25),
            1e-9
        );

    // The example of Benjamini and Hochberg (1995), who reject the first four at 5%.
    [Fact]
    public void Adjusting_rejects_what_the_paper_rejects()
    {
        double[] adjusted = PairedTests.Adjust([
            1,
            0.0001,
            0.0004,
            0.0019,
            0.0095,
            0.0201,
            0.0278,
            0.0298,
            0.0344,
            0.0459,
            0.3240,
            0.4262,
            0.5719,
            0.6528,
            0.7590,
        ]);
        Assert.Equal([1, 2, 3, 4], Enumerable.Range(0, 15).Where(i => adjusted[i] <= 0.05));
        Assert.Equal(0.0298 * 15 / 7, adjusted[6], 1e-12);
    }

    [Fact]
    public void Associations_agree_with_SciPy()
    {
        JsonNode expected = Reference["associations"]!;
        (double Value, string Label)[] rows = [.. expected["values"].Numbers().Select((value, i) => (value + 0, $"c{i % 3}"))];
        Assert.Equal((double)expected["kruskal"]!, Association.OfNumbers(rows).P, 1e-9);
        Assert.Equal((double)expected["auc"]!, Association.OfNumbers(rows).Auc, 1e-8);
        Assert.Equal(
            (double)expected["chi2"]!,
            Association.OfCategories([.. rows.Select(row => ($"{(int)row.Value}", row.Label))]).P,
            1e-9
        );
    }

    [Fact]
    public void A_shuffle_moves_a_single_label_whole_and_keeps_several_within_their_subject() => Gen.Int.ForAll(30, seed =>
        {
            (string Subject, string Label)[] rows = [.. Enumerable.Range(0, 80).Select(i => ($"s{i / 2}", $"c{(i < 40 ? i / 2 : i) % 2}"))];
            string[][] shuffled = [.. LabelShuffle.Of(rows, seed).Chunk(2)];
            Assert.Equal([.. Enumerable.Repeat(1, 20), .. Enumerable.Repeat(2, 20)], shuffled.Select(own => own.Distinct().Count()));
            Assert.Equal(10, shuffled[..20].Count(own => own[0] == "c0"));
            Assert.All([0, 20], first =>
                Assert.NotEqual(
                    rows.Skip(2 * first).Take(40).Select(row => row.Label),
                    shuffled.Skip(first).Take(20).SelectMany(own => own)
                )
            );
        });
}
