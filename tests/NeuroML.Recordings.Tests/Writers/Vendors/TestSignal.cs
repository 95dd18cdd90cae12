namespace NeuroML.Recordings.Tests;

/// <summary>A simulated recording that every format can store without rounding. Each writer follows its format's description.</summary>
/// <param name="Names">The electrodes.</param>
/// <param name="Rate">The sample rate in Hz.</param>
/// <param name="Counts">Each channel's samples, in steps of <see cref="MicrovoltsPerCount"/>. They fill an even number of seconds.</param>
internal sealed record TestSignal(string[] Names, int Rate, short[][] Counts)
{
    /// <summary>This is Nihon Kohden's fixed gain. It is 25/256, so a float holds every value exactly.</summary>
    public const float MicrovoltsPerCount = 3200f / 32768;

    /// <summary>A file with a pause has it after half of the samples, and for this long.</summary>
    public const int PauseSeconds = 3;

    public static readonly DateTime Start = new(2021, 3, 4, 5, 6, 7);

    public int Channels => Names.Length;

    public int Length => Counts[0].Length;

    public int Half => Length / 2;

    /// <summary>One event in each half. They stand at different tenths of a second, without counting any pause.</summary>
    public (int Frame, short Code)[] Events => [(Rate / 5, 7), (Half + (Rate * 2 / 5), 9)];

    /// <summary>Returns rhythms with an offset, which differ from channel to channel.</summary>
    public static TestSignal Of(string[] names, int rate, int seconds) =>
        new(
            names,
            rate,
            [
                .. names.Select(
                    (_, c) =>
                        Enumerable
                            .Range(0, rate * seconds)
                            .Select(n => (short)((40 * c) - 50 + (300 * Math.Sin((n * (0.05 + (0.003 * c))) + c))))
                            .ToArray()
                ),
            ]
        );

    /// <summary>Returns a recording's first whole seconds, rounded to counts.</summary>
    public static TestSignal Of(Recording recording, int seconds)
    {
        int rate = (int)recording.SampleRate;
        return new TestSignal(
            [.. recording.Channels],
            rate,
            [.. recording.Channels.Select((_, c) => Round(recording.Channel(c)[..(rate * seconds)]))]
        );

        static short[] Round(ReadOnlySpan<float> values) =>
            Array.ConvertAll(values.ToArray(), value => (short)Math.Round(value / MicrovoltsPerCount));
    }

    public static float Microvolts(short count) => count * MicrovoltsPerCount;

    /// <summary>Returns an event's time in a file with or without the pause.</summary>
    public double SecondsAt(int frame, bool hasPause) => ((double)frame / Rate) + (hasPause && frame >= Half ? PauseSeconds : 0);

    public IEnumerable<short> Frame(int frame) => Counts.Select(channel => channel[frame]);

    public IEnumerable<short> Multiplexed(int first = 0, int? count = null)
    {
        for (int frame = first; frame < first + (count ?? Length); frame++)
        {
            foreach (short[] channel in Counts)
            {
                yield return channel[frame];
            }
        }
    }

    public IEnumerable<short> ByChannel(int first = 0, int? count = null) =>
        Counts.SelectMany(channel => new ArraySegment<short>(channel, first, count ?? Length));

    /// <summary>Returns the first frame of each second.</summary>
    public IEnumerable<int> SecondStarts() => Enumerable.Range(0, Length / Rate).Select(second => second * Rate);
}
