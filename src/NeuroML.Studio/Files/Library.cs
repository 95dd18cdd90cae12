using System.IO.Compression;
using System.Text.Json.Nodes;

namespace NeuroML.Studio;

/// <summary>What the folder holds, and the opening of it. A file that changes is opened anew.</summary>
internal sealed class Library(MLContext ml, ServedFolder folder, Uploads uploads)
{
    private const int MostListed = 20_000;
    private const int LargestCard = 16 << 20;
    private const long HeaderBytes = 1 << 20;

    private static readonly string[] ResultTables = [ResultFiles.Predictions, ResultFiles.Recordings, ResultFiles.Leaderboard];

    private readonly Memo _models = new(2L << 30);
    private readonly Memo _headers = new(256 * HeaderBytes);

    public LibraryReply List()
    {
        string[] files =
        [
            .. folder
                .Files()
                .Where(path => FileFormats.MayBeRecording(path) || Path.GetExtension(path).ToUpperInvariant() is ".ZIP" or ".HTML")
                .Take(MostListed)
                .Order(StringComparer.Ordinal),
        ];
        List<ModelReply> models = [];
        List<string> damaged = [];
        foreach (string path in files.Where(path => path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase)))
        {
            try
            {
                models.AddRange(Describe(path) is { } model ? [model] : []);
            }
            catch (Exception error) when (error is not (OutOfMemoryException or OperationCanceledException))
            {
                // The readers of archives and of JSON report damage by many kinds of exception.
                damaged.Add(folder.NameOf(path));
            }
        }

        return new LibraryReply(
            Path.GetFileName(folder.Root),
            [.. files.Where(IsRecording).Select(folder.NameOf)],
            [.. models],
            [.. files.Where(path => Path.GetFileName(path) == ResultFiles.Report).Select(folder.NameOf)],
            files.Length < MostListed,
            [.. damaged]
        );
    }

    /// <summary>Only ever from the folder: a model is never uploaded.</summary>
    public EegModel Model(string name)
    {
        string path = folder.Resolve(name);

        // A copy may keep the size and the time of the model that it replaces, so only the content tells them apart.
        UInt128 hash = InputFile.Hash(path, []);
        long bytes = InputFile.Length(path);
        return _models.Get(RowKeys.Serialize(hash), Load, _ => 4 * bytes);

        EegModel Load()
        {
            EegModel model = EegModel.Load(ml, path);
            if (InputFile.Hash(path, []) != hash)
            {
                throw new Refusal(503, $"{Quoted(name)} was replaced while it was being read. Ask again.");
            }

            return model;
        }
    }

    /// <summary>
    /// One recording as a cohort. A table in the folder that lists it gives what the file leaves unsaid, and its metadata.
    /// </summary>
    public Cohort Open(RecordingQuery query, IReadOnlyDictionary<string, string>? metadata = null)
    {
        if (query.SampleRate is double.NaN)
        {
            throw new InvalidInputException("`sample_rate` must be a number of Hz.");
        }

        bool uploaded = query.File.StartsWith(Uploads.Prefix, StringComparison.Ordinal);
        string path = uploaded ? uploads.Resolve(query.File) : folder.Resolve(query.File);
        try
        {
            CohortEntry? listed = uploaded ? null : Listed(path);
            ReadOptions read = listed?.Source!.Options ?? new();
            read = read with
            {
                SampleRate = query.SampleRate ?? read.SampleRate,
                Channels = query.Channels?.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries) ?? read.Channels,
            };
            Dictionary<string, string> known = (metadata ?? new Dictionary<string, string>())
                .Concat(listed?.Metadata.AsEnumerable() ?? [])
                .DistinctBy(cell => Table.Key(cell.Key))
                .ToDictionary();
            Cohort cohort = _headers.Get(
                Say($"{Stamp(path)} {read with { Channels = null }} {string.Join(' ', read.Channels ?? [])} {string.Join('\0', known)}"),
                () => Cohort.OfFiles([path], new() { Read = read, Metadata = known }),
                _ => HeaderBytes
            );
            string name = uploaded ? Path.GetFileName(path) : folder.NameOf(path);
            return cohort.With([cohort.Entries[0] with { File = name, Subject = name }]);
        }
        catch (InvalidInputException error) when (uploaded)
        {
            throw new InvalidInputException(error.Message.Replace(path, Path.GetFileName(path), StringComparison.Ordinal), error);
        }
    }

    private static string Stamp(string path) => InputFile.Read(path, () => $"{path} {InputFile.Stamp(path)}");

    private static bool IsRecording(string path)
    {
        try
        {
            return FileFormats.MayBeRecording(path)
                && !ResultTables.Contains(Path.GetFileName(path))
                && (!FileFormats.IsText(path) || TextRecordingReader.HoldsSamples(path));
        }
        catch (Exception error) when (error is InvalidInputException or IOException)
        {
            // One file that has just gone, or a link that leads nowhere, must not hide the others.
            return false;
        }
    }

    private CohortEntry? Listed(string path)
    {
        for (string? above = Path.GetDirectoryName(path); above?.Length >= folder.Root.Length; above = Path.GetDirectoryName(above))
        {
            if (CohortLoader.TableOf(above) is { } table && folder.Holds(table))
            {
                return _headers.Get(Stamp(table), () => Rows(table), _ => 16 * HeaderBytes)[path].FirstOrDefault();
            }
        }

        return null;

        // A table with a fault must not keep its recordings from being looked at.
        static ILookup<string, CohortEntry> Rows(string table)
        {
            try
            {
                return Cohort
                    .Scan(table)
                    .Entries.Where(entry => entry.Source is not null)
                    .ToLookup(entry => Path.GetFullPath(entry.Source!.Path));
            }
            catch (InvalidInputException)
            {
                return Array.Empty<CohortEntry>().ToLookup(entry => entry.File);
            }
        }
    }

    // It reads the card alone, so that listing loads no model. An archive without one, or a model of ready-made features, gives null.
    private ModelReply? Describe(string path)
    {
        using FileStream stream = InputFile.Open(path);
        using ZipArchive archive = new(stream);
        using Stream? text = archive.GetEntry(EegModel.CardEntry) is { Length: < LargestCard } entry ? entry.Open() : null;
        JsonNode? card = text is null ? null : JsonNode.Parse(text);
        if (card?["channels"] is not JsonArray { Count: > 0 })
        {
            return null;
        }

        return new ModelReply(
            folder.NameOf(path),
            card["label_column"]?.ToString(),
            [.. card["classes"]!.AsArray().Select(name => $"{name}")],
            card["simulated"]?.ToString() == "true",
            card["verdict"]?.ToString()
        );
    }
}
