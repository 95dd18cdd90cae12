namespace NeuroML.Recordings;

/// <summary>The size and difficulty of a simulated cohort.</summary>
public sealed record SimulationOptions
{
    /// <summary>The number of people, from 1 to 100,000. They are healthy, ischemic and hemorrhagic in turn. The default is 60.</summary>
    public int Subjects { get; init; } = 60;

    /// <summary>The length of each recording, from 1 s to a day. The default is 60.</summary>
    public int Seconds { get; init; } = 60;

    /// <summary>How strongly a stroke shows, from 0 to 10. At 0 the classes do not differ at all. The default is 1.</summary>
    public double Effect { get; init; } = 1;

    /// <summary>
    /// Whether the label is a number, for regression. Everyone then has an ischemic stroke, and the label is its severity, drawn evenly
    /// from 0 to 20. The default is false.
    /// </summary>
    public bool ContinuousTarget { get; init; }

    /// <summary>The same seed gives the same files. The default is 42.</summary>
    public int Seed { get; init; } = 42;

    internal void Check()
    {
        Require(Subjects is >= 1 and <= 100_000, "subjects", "1 to 100,000", Subjects);
        Require(Seconds is >= 1 and <= 86_400, "seconds", "1 to 86,400", Seconds);
        Require(Effect is >= 0 and <= 10, "effect", "0 to 10", Effect);

        static void Require(bool holds, string name, string range, double value)
        {
            if (!holds)
            {
                throw new InvalidInputException(Say($"`{name}` must be from {range}, and is {value}."));
            }
        }
    }
}
