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
    private static readonly (string Label, double Focal, double Diffuse)[] Classes =
    [
        ("healthy", 0, 0),
        ("ischemic", 1, 0),
        ("hemorrhagic", 0.7, 1),
    ];
    private static readonly string[] Columns = ["file", "subject", "label", "side", "severity", "source"];
    private static readonly (string Name, double Strength)[] Severities = [("mild", 0.6), ("moderate", 1), ("severe", 1.5)];

    /// <summary>
    /// The person at <paramref name="index"/>, from 0. One beyond <see cref="SimulationOptions.Subjects"/> is someone new.
    /// </summary>
    public static SimulatedSubject Simulate(int index, SimulationOptions? options = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        options ??= new SimulationOptions();
        options.Check();
        (string label, double focal, double diffuse) = Classes[index % 3];
        (string severity, double strength) = Severities[index / 3 % 3];
        bool left = index / 3 % 2 == 0;
        bool healthy = focal == 0;
        Recording recording = RestingEeg.Simulate(
            SplitMix.Derive(options.Seed, index),
            options.Seconds,
            left ? -1 : 1,
            focal * strength * options.Effect,
            diffuse * strength * options.Effect
        );
        return new SimulatedSubject(
            SubjectAt(index),
            label,
            healthy ? null
                : left ? "left"
                : "right",
            healthy ? null : severity,
            recording
        );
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
}
