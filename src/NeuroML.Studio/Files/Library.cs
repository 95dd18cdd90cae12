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
        return new LibraryReply(
            Path.GetFileName(folder.Root),
            [.. files.Where(IsRecording).Select(folder.NameOf)],
            [.. files.Where(path => path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase)).Select(Describe).OfType<ModelReply>()],
            [.. files.Where(path => Path.GetFileName(path) == ResultFiles.Report).Select(folder.NameOf)],
            files.Length < MostListed
        );
    }

    /// <summary>Only ever from the folder: a model is never uploaded.</summary>
    public EegModel Model(string name)
    {
        string path = folder.Resolve(name);
        return _models.Get(Stamp(path), () => EegModel.Load(ml, path), _ => 4 * new FileInfo(path).Length);
    }

    /// <summary>
    /// One recording as a cohort. A table in the folder that lists it gives what the file leaves unsaid, and its metadata.
    /// </summary>
    public Cohort Open(RecordingQuery query, IReadOnlyDictionary<string, string>? metadata = null)
    {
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

    private static string Stamp(string path) => Say($"{path} {new FileInfo(path).Length} {File.GetLastWriteTimeUtc(path).Ticks}");

    private static bool IsRecording(string path) =>
        FileFormats.MayBeRecording(path)
        && (!FileFormats.IsText(path) || (!ResultTables.Contains(Path.GetFileName(path)) && TextRecordingReader.HoldsSamples(path)));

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

    // From its card alone, so that listing loads no model.
    private ModelReply? Describe(string path)
    {
        try
        {
            using ZipArchive archive = new(InputFile.Open(path));
            using Stream? text = archive.GetEntry(EegModel.CardEntry) is { Length: < LargestCard } entry ? entry.Open() : null;
            return
                text is not null
                && JsonNode.Parse(text) is JsonObject card
                && card["classes"] is JsonArray classes
                && card["channels"] is JsonArray { Count: > 0 }
                ? new(
                    folder.NameOf(path),
                    card["label_column"]?.ToString(),
                    [.. classes.Select(name => $"{name}")],
                    card["simulated"]?.ToString() == "true",
                    card["verdict"]?.ToString()
                )
                : null;
        }
        catch (Exception error)
            when (error is InvalidDataException or IOException or UnauthorizedAccessException or System.Text.Json.JsonException)
        {
            return null;
        }
    }
}
