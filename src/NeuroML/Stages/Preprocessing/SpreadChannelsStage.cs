using System.Numerics;

namespace NeuroML;

[Stage(
    "spread-channels",
    "Thins a dense cap out to a well-spread subset: the 10-20 electrodes, and then each time the one farthest from those chosen. "
        + "Channels without positions are taken at even steps."
)]
internal sealed record SpreadChannelsStage : SignalStage
{
    private static readonly string[] TenTwenty = "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2".Split(' ');

    [Option("most", "The most channels to keep.", Min = 1, Max = 4096, IsMain = true)]
    public int Most { get; init; } = 64;

    internal override double? MarginSeconds => 0;

    /// <summary>Chooses channels by farthest-point sampling, and returns their indices in the layout's order.</summary>
    public static int[] Choose(SignalLayout layout, int most)
    {
        int[] all = [.. Enumerable.Range(0, layout.Channels.Count)];
        if (all.Length <= most)
        {
            return all;
        }

        int[] located = layout.ChannelsWithPositions();
        if (located.Length < most)
        {
            return [.. Enumerable.Range(0, most).Select(step => step * all.Length / most)];
        }

        // The search starts from the 10-20 electrodes if they all fit, and otherwise from the highest electrode.
        List<int> chosen = [.. located.Where(channel => most >= TenTwenty.Length && TenTwenty.Contains(layout.Channels[channel]))];
        if (chosen.Count == 0)
        {
            chosen.Add(located.MaxBy(channel => layout.Positions[channel]!.Value.Z));
        }

        float[] gaps = Array.ConvertAll(located, channel => chosen.Min(other => Distance(channel, other)));
        while (chosen.Count < most)
        {
            int farthest = located.Index().Where(next => !chosen.Contains(next.Item)).MaxBy(next => gaps[next.Index]).Item;
            chosen.Add(farthest);
            gaps = [.. gaps.Zip(located, (gap, channel) => Math.Min(gap, Distance(channel, farthest)))];
        }

        return [.. chosen.Order()];

        // Rounding makes mirror images tie on every processor, so that a saved model always finds the same channels.
        float Distance(int first, int second) =>
            MathF.Round(Vector3.Distance(layout.Positions[first]!.Value, layout.Positions[second]!.Value), 3);
    }

    protected override SignalPlan Plan(SignalLayout input)
    {
        int[] chosen = Choose(input, Most);
        if (chosen.Length == input.Channels.Count)
        {
            return new SignalPlan(row => row.Recording);
        }

        return new SignalPlan(row => row.Recording.Pick(chosen))
        {
            Output = input.Pick(chosen),
            Notice = Say($"{chosen.Length} well-spread channels of the {input.Channels.Count} are kept."),
        };
    }
}
