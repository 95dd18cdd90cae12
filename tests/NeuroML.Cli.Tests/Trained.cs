namespace NeuroML.Cli.Tests;

/// <summary>A small simulated cohort and the result of training on it, which tests share and only read.</summary>
public sealed class Trained : Scratch
{
    public Trained()
    {
        // The commands cache by default, and must leave the user's own cache alone.
        Environment.SetEnvironmentVariable("NEUROML_CACHE", PathOf("cache"));
        Demo = Run.Of("demo", "--out", Folder, "--subjects", "15", "--seconds", "10", "--effect", "4").Succeeds();
        Directory.Move(PathOf("results"), Searched);
        Run.Of("train", Cohort, "--out", PathOf("results")).Succeeds();
        Quick = Write(
            "quick.yaml",
            "signal: [average-reference, { epoch: 2 }]\nfeatures: { band-power: log }\nmodel: { extra-trees: 30 }\n"
        );
    }

    internal Run Demo { get; }

    /// <summary>The results of the demo's search. <see cref="Model"/> is that of <c>train</c>.</summary>
    public string Searched => PathOf("searched");

    public string Cohort => PathOf("cohort");

    public string Model => PathOf("results/model.zip");

    public string Newcomer => PathOf("new-simulated-subject.edf");

    /// <summary>A pipeline file that trains in a moment.</summary>
    public string Quick { get; }
}
