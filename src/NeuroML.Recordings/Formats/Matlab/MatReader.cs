namespace NeuroML.Recordings;

/// <summary>Opens a MATLAB file, and finds the recording in it: an EEGLAB dataset, a FieldTrip struct, or a plain matrix.</summary>
internal static class MatReader
{
    private const int DeepestStruct = 4;

    public static FileFormat Format { get; } =
        new("EEGLAB, MATLAB", [".set", ".mat"], file => file.Head.StartsWith("MATLAB "u8) && IsVersion5Or73(file.Head), Open)
        {
            EndingKind = EndingKind.Decisive,
            HasVariables = true,
        };

    private static bool IsVersion5Or73(ReadOnlySpan<byte> head) => IsVersion5(head) || IsVersion73(head);

    private static bool IsVersion5(ReadOnlySpan<byte> head) => HeaderEndsWith(head, "\0\u0001IM"u8) || HeaderEndsWith(head, "\u0001\0MI"u8);

    private static bool IsVersion73(ReadOnlySpan<byte> head) => HeaderEndsWith(head, "\0\u0002IM"u8) || head[1..].StartsWith("HDF"u8);

    // The header ends in the version and in two letters that show the byte order.
    private static bool HeaderEndsWith(ReadOnlySpan<byte> head, ReadOnlySpan<byte> ending) =>
        head.Length >= Mat5File.HeaderBytes && head[..Mat5File.HeaderBytes].EndsWith(ending);

    private static SignalSource Open(string path, ReadOptions options)
    {
        ReadOnlySpan<byte> head = new FileProbe(path).Head;
        if (IsVersion73(head))
        {
            using Mat73File file = new(path);
            return Interpret(path, file.ReadVariables(), "7.3", options);
        }

        if (!IsVersion5(head))
        {
            throw new InvalidDataException(
                "this is not a MATLAB file of version 5 to 7.3, or its header is damaged. Save it again with -v7."
            );
        }

        return Interpret(path, new Mat5File(path, bigEndian: head[Mat5File.HeaderBytes - 1] == 'I').ReadVariables(), "5", options);
    }

    private static SignalSource Interpret(string path, MatValue.Struct variables, string version, ReadOptions options)
    {
        Candidate[] all = [.. Candidates(variables, "", [])];
        Candidate chosen = options.Variable is { } wanted ? Named(all, wanted) : Likeliest(all);
        SignalSource source = chosen.Value switch
        {
            MatValue.Struct dataset when EeglabSet.Is(dataset) => EeglabSet.Open(path, dataset),
            MatValue.Struct trials => FieldTripStruct.Open(trials),
            _ => PlainMatrix.Open(chosen.Name, (MatValue.Numbers)chosen.Value, chosen.Around, options),
        };
        return source with { Format = source.Format.Length == 0 ? $"MATLAB {version}" : $"{source.Format} (MATLAB {version})" };
    }

    private static IEnumerable<Candidate> Candidates(MatValue? value, string name, MatValue.Struct[] around) =>
        value switch
        {
            MatValue.Struct known when EeglabSet.Is(known) || FieldTripStruct.Is(known) => Enumerable
                .Range(0, Math.Min(known.Count, 100))
                .Select(i => new Candidate(
                    known.Count == 1 ? name : Say($"{name}({i + 1})"),
                    known with
                    {
                        Count = 1,
                        ValueAt = (_, field) => known.ValueAt(i, field),
                    },
                    around
                )),
            MatValue.Struct { Count: 1 } other when around.Length < DeepestStruct => other
                .Fields.Index()
                .SelectMany(field =>
                    Candidates(other.ValueAt(0, field.Index), name.Length == 0 ? field.Item : $"{name}.{field.Item}", [other, .. around])
                ),
            MatValue.Numbers { Scalar: null } matrix => [new Candidate(name, matrix, around)],
            _ => [],
        };

    private static Candidate Named(Candidate[] all, string name) =>
        all.FirstOrDefault(candidate => candidate.Name == name)
        ?? all.FirstOrDefault(candidate => candidate.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InvalidDataException($"it has no recording named {Quoted(name)}. It has: {Describe(all)}.");

    // A dataset comes before a bare matrix. Among matrices, one that dwarfs the others is the recording, and they are its times or events.
    private static Candidate Likeliest(Candidate[] all)
    {
        Candidate[] best = [.. all.Where(candidate => candidate.Value is MatValue.Struct)];
        if (best.Length == 0)
        {
            Candidate[] matrices = [.. all.Where(candidate => !PlainMatrix.IsTimes(candidate.Name.Split('.')[^1]))];
            long largest = matrices.Select(Size).DefaultIfEmpty().Max();
            best = [.. matrices.Where(candidate => 4 * Size(candidate) > largest && (Size(candidate) == largest || !IsVector(candidate)))];
        }

        return best switch
        {
            [var only] => only,
            [] => throw new InvalidDataException(
                "it holds no matrix of numbers, EEGLAB dataset or FieldTrip struct. Save the samples as one matrix."
            ),
            _ => throw new InvalidDataException(
                $"several of its variables could be the recording: {Describe(best)}. "
                    + $"Name one under `variable` in the table, or with {Parameter("ReadOptions.Variable")}."
            ),
        };

        static long Size(Candidate candidate) => ((MatValue.Numbers)candidate.Value).Count;

        static bool IsVector(Candidate candidate) => ((MatValue.Numbers)candidate.Value).Dimensions.Contains(Size(candidate));
    }

    private static string Describe(Candidate[] candidates) => candidates.Length == 0 ? "none" : Listed(candidates.Select(DescribeOne));

    private static string DescribeOne(Candidate candidate) =>
        Quoted(candidate.Name) + (candidate.Value is MatValue.Numbers matrix ? $" ({matrix.Shape})" : "");

    /// <summary>Something that could be the recording, with the structs that hold it, the nearest first.</summary>
    private sealed record Candidate(string Name, MatValue Value, MatValue.Struct[] Around);
}
