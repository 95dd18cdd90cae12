namespace NeuroML.Recordings;

/// <summary>
/// Simulates resting EEG of healthy people and of people after a stroke, for teaching and testing. It is no evidence about real strokes.
/// </summary>
/// <remarks>
/// An ischemic stroke adds delta and theta over one side and weakens alpha and beta there. A hemorrhagic one does less of that,
/// and slows both sides. Each person has their own gain, spectral slope, alpha peak, blinks, muscle tension and mains noise.
/// </remarks>
public static class StrokeSimulator
{
    // A continuous target is a score up to this. Its top is as strong as the strongest graded stroke.
    private const double HighestScore = 20;

    private static readonly Diagnosis[] Diagnoses = [new("healthy", 0, 0), new("ischemic", 1, 0), new("hemorrhagic", 0.7, 1)];
    private static readonly Grade[] Grades = [new("mild", 0.6), new("moderate", 1), new("severe", 1.5)];
    private static readonly string[] Columns = ["file", "subject", "label", "side", "severity", "source"];

    /// <summary>
    /// Simulates the person at <paramref name="index"/>, from 0. One beyond <see cref="SimulationOptions.Subjects"/> is someone new.
    /// </summary>
    public static SimulatedSubject Simulate(int index, SimulationOptions? options = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        options ??= new SimulationOptions();
        options.Check();
        int seed = SplitMix.Derive(options.Seed, index);
        int round = index / Diagnoses.Length;
        (string side, int direction) = round % 2 == 0 ? ("left", -1) : ("right", 1);
        if (options.ContinuousTarget)
        {
            // The score has a seed of its own, so that it has nothing to do with the person's other traits.
            double score = Math.Round(new SplitMix(SplitMix.Derive(seed, 1)).Uniform(0, HighestScore), 1);
            double focal = score / HighestScore * Grades[^1].Strength * options.Effect;
            Recording scored = RestingEeg.Simulate(seed, options.Seconds, direction, focal, diffuse: 0);
            return new SimulatedSubject(SubjectAt(index), Say($"{score:0.0}"), side, null, scored);
        }

        Diagnosis diagnosis = Diagnoses[index % Diagnoses.Length];
        Grade grade = Grades[round % Grades.Length];
        Recording recording = RestingEeg.Simulate(
            seed,
            options.Seconds,
            direction,
            diagnosis.Focal * grade.Strength * options.Effect,
            diagnosis.Diffuse * grade.Strength * options.Effect
        );
        bool isHealthy = diagnosis.Focal == 0;
        return new SimulatedSubject(SubjectAt(index), diagnosis.Label, isHealthy ? null : side, isHealthy ? null : grade.Name, recording);
    }

    /// <summary>
    /// Writes one EDF+ file for each subject, and a <c>cohort.csv</c>. It replaces an earlier simulated cohort, and nothing else.
    /// </summary>
    /// <returns>The cohort, loaded.</returns>
    public static Cohort WriteCohort(
        string folder,
        SimulationOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new SimulationOptions();
        options.Check();
        string table = Path.Combine(folder, "cohort.csv");
        OutputFile.Check(table, IsSimulatedTable);
        for (int index = 0; index < options.Subjects; index++)
        {
            CheckDestination(Path.Combine(folder, $"{SubjectAt(index)}.edf"));
        }

        using StagedFiles files = new();
        ProgressCounter done = new(progress, options.Subjects);
        string?[][] lines = Compute
            .Current.CancelledBy(cancellation)
            .Map(options.Subjects, index =>
            {
                SimulatedSubject person = Simulate(index, options);
                Stage(files, Path.Combine(folder, $"{person.Subject}.edf"), person);
                done.Add();
                return (string?[])[$"{person.Subject}.edf", person.Subject, person.Label, person.Side, person.Severity, "simulated"];
            });
        files.Add(table, stream =>
        {
            using CsvWriter csv = new(stream);
            csv.Text(Columns).EndRow();
            Array.ForEach(lines, line => csv.Text(line).EndRow());
        });
        files.Commit();
        return Cohort.Load(folder);
    }

    /// <summary>Writes one person as an EDF+ file that is marked as simulated.</summary>
    public static void Write(string path, SimulatedSubject person)
    {
        CheckDestination(path);
        using StagedFiles files = new();
        Stage(files, path, person);
        files.Commit();
    }

    /// <summary>Fails if <see cref="Write"/> would refuse a path, since a simulated recording replaces no other kind of file.</summary>
    /// <exception cref="InvalidInputException">The path holds a file that is not a simulated recording.</exception>
    public static void CheckDestination(string path)
    {
        if (File.Exists(path) && !(OutputFile.Recognises(path, OutputFile.IsOurEdf) && RecordingFile.Open(path).IsSimulated))
        {
            throw new InvalidInputException(
                $"{path}: this recording is not a simulated one, and would be overwritten. Choose another folder."
            );
        }
    }

    private static string SubjectAt(int index) => Say($"sim-{index + 1:000}");

    // A column that the user has added would be lost.
    private static bool IsSimulatedTable(string path) =>
        OutputFile.FirstLine(path) == string.Join(',', Columns) && Table.Read(path, ["file"]).Rows.All(row => row["source"] == "simulated");

    private static void Stage(StagedFiles files, string path, SimulatedSubject person) =>
        files.Add(path, stream => EdfWriter.Write(stream, person.Recording, [], EdfHeader.SimulatedMark));

    /// <summary>A class, with the strength of its slowing over the lesion and on both sides.</summary>
    private sealed record Diagnosis(string Label, double Focal, double Diffuse);

    /// <summary>A stroke's severity, with the factor by which it scales the slowing.</summary>
    private sealed record Grade(string Name, double Strength);
}
