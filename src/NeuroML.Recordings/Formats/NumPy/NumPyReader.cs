namespace NeuroML.Recordings;

/// <summary>Opens a .npy array, or the recording among the arrays of a .npz file with the rate, names and unit that stand beside it.</summary>
internal static class NumPyReader
{
    // A folder's listing takes a smaller array for labels or settings.
    private const int MinListedValues = 256;

    private static readonly string[] SignalNames = ["data", "eeg", "eeg_data", "raw", "signal", "signals", "epochs", "x"];
    private static readonly string[] RateNames = [.. PlainMatrix.RateNames, "sf"];
    private static readonly string[] LabelNames = [.. PlainMatrix.LabelNames, "chan", "chans"];

    public static FileFormat Format { get; } =
        new("NumPy", [".npy", ".npz"], Recognizes, Open) { HasVariables = true, IsRecording = HoldsEnoughNumbers };

    private static bool Recognizes(FileProbe file) =>
        file.Head.StartsWith(NpyArray.Signature) || (file.Head.StartsWith(NpzArchive.Signature) && file.Mentions(".npy"));

    private static bool IsArchive(string path) => new FileProbe(path).Head.StartsWith(NpzArchive.Signature);

    private static NpyArray[] ReadArrays(string path) => IsArchive(path) ? NpzArchive.ReadArrays(path) : [new("", ByteSource.Of(path))];

    private static bool HoldsEnoughNumbers(string path) => ReadArrays(path).Any(array => array is { Type: not null, Count: >= MinListedValues });

    private static SignalSource Open(string path, ReadOptions options)
    {
        NpyArray[] arrays = ReadArrays(path);
        string[][] labelLists = [.. Named(arrays, LabelNames).Select(array => array.ReadTexts()).OfType<string[]>().Where(AreMostlyDistinct)];
        NpyArray signal = ChooseSignal(arrays, labelLists, options.Variable);
        if (IsArchive(path))
        {
            NpzArchive.Verify(path, signal);
        }

        List<string> warnings = [];
        if (arrays.Any(array => array.IsPickle))
        {
            IEnumerable<string> pickles = arrays.Where(array => array.IsPickle).Select(array => Quoted(array.Name));
            warnings.Add($"passed over, since a pickle is never evaluated: {Listed(pickles)}.");
        }

        string[]? labels = Array.Find(labelLists, list => Fits(signal, list));
        NpyAxes axes = NpyAxes.Infer(signal, labels?.Length ?? options.Channels?.Count, warnings);
        SampleBlocks samples = axes.Blocks();
        labels = labels?.Length == axes.Channels.Size ? labels : null;
        string? unit = Named(arrays, ["unit", "units"]).Select(array => array.ReadTexts()?[0]).FirstOrDefault();
        double? rate = Named(arrays, RateNames).Select(array => array.ReadScalar()).FirstOrDefault(hz => hz > 0);
        return new SignalSource
        {
            Format = "NumPy",
            Channels = [.. Enumerable.Range(0, (int)axes.Channels.Size).Select(index => new SourceChannel(labels?[index], unit))],
            Frames = samples.Frames,
            FramesPerSecond = rate is null ? null : Limits.CheckRate(rate.Value),
            Read = samples.Read,
            Resumptions = [.. samples.Starts.Select(frame => new Resumption(frame))],
            Warnings = warnings,
        };
    }

    private static IEnumerable<NpyArray> Named(NpyArray[] arrays, string[] names) =>
        names.SelectMany(name => arrays.Where(array => Table.Key(array.Name) == Table.Key(name)));

    // A list under a name such as `labels` may hold the class of each epoch instead.
    private static bool AreMostlyDistinct(string[] texts) => texts.Distinct().Count() > texts.Length / 2;

    private static bool Fits(NpyArray array, string[] labels) => array.Shape.Contains(labels.Length) || (labels.Length, array.Shape.Count) == (1, 1);

    private static NpyArray ChooseSignal(NpyArray[] arrays, string[][] labelLists, string? wanted)
    {
        NpyArray[] numeric = [.. arrays.Where(array => array is { Type: not null, Count: > 1 })];
        if (arrays.Any(array => array.IsPickle && (numeric.Length == 0 || array.Name == wanted)))
        {
            throw new InvalidDataException($"it holds Python objects, which NumPy stores as a pickle. {NpyArray.PickleAdvice}");
        }

        if (numeric.Length == 0)
        {
            throw new InvalidDataException("it holds no array of real numbers. Save the samples as channels × samples with numpy.save.");
        }

        if (wanted is not null)
        {
            return Array.Find(numeric, array => array.Name == wanted)
                ?? Array.Find(numeric, array => array.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
                ?? throw new InvalidDataException($"it has no array named {Quoted(wanted)}. It has: {Describe(numeric)}.");
        }

        // Each sign narrows the choice if any array shows it. The largest array need not be the signal, so size comes last.
        const int Dwarfed = 4;
        NpyArray[] likely = Prefer(numeric, array => !PlainMatrix.IsTimes(array.Name));
        likely = Prefer(likely, array => labelLists.Any(labels => Fits(array, labels)));
        likely = Prefer(likely, array => SignalNames.Contains(array.Name, StringComparer.OrdinalIgnoreCase));
        likely = Prefer(likely, array => array.Shape.Count(size => size > 1) is 2 or 3);
        double largest = likely.Max(array => array.Count);
        likely = Prefer(likely, array => Dwarfed * array.Count > largest);
        if (likely.Length > 1)
        {
            throw new InvalidDataException(
                $"several of its arrays could be the recording: {Describe(likely)}. "
                    + $"Name one under `variable` in the table, or with {Parameter("ReadOptions.Variable")}."
            );
        }

        return likely[0];
    }

    private static NpyArray[] Prefer(NpyArray[] arrays, Predicate<NpyArray> isPreferred) =>
        Array.Exists(arrays, isPreferred) ? Array.FindAll(arrays, isPreferred) : arrays;

    private static string Describe(NpyArray[] arrays) => Listed(arrays.Select(array => $"{Quoted(array.Name)} ({array.ShapeText})"));
}
