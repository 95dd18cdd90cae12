namespace NeuroML.Cli.Tests;

/// <summary>A small simulated cohort and the result of training on it, which tests share and only read.</summary>
public sealed class Trained : Scratch
{
    public Trained()
    {
        // The commands cache by default, and must leave the user's own cache alone.
        Environment.SetEnvironmentVariable("NEUROML_CACHE", PathOf("cache"));
        Run.Of("demo", "--out", Folder, "--subjects", "15", "--seconds", "10", "--effect", "4").Succeeds();
        Quick = Write(
            "quick.yaml",
            "signal: [average-reference, { epoch: 2 }]\nfeatures: { band-power: log }\nmodel: { extra-trees: 30 }\n"
        );
    }

    public string Cohort => PathOf("cohort");

    public string Model => PathOf("results/model.zip");

    public string Newcomer => PathOf("new-simulated-subject.edf");

    /// <summary>A pipeline file that trains in a moment.</summary>
    public string Quick { get; }
}
