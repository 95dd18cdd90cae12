using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace NeuroML.AutoML;

/// <summary>
/// A search's fits, one <see cref="JournalLine"/> for each trial. A search that is run again finds them, and so passes its earlier trials
/// at once.
/// </summary>
/// <remarks>
/// A line that a kill cut short is dropped, and a damaged one is reported and fitted again. A journal of other data or another seed is
/// begun anew, once there is something to put in it.
/// </remarks>
internal sealed class Journal : IDisposable
{
    public const string FileName = "journal.jsonl";

    private const int FormatVersion = 1;

    private readonly string _path;
    private readonly string _run;
    private readonly FileStream _stream;
    private readonly List<int> _damagedLines = [];

    // The file is sound up to this length. Sound lines beyond it are written there again by the next append.
    private long _soundLength;
    private readonly List<JournalLine> _linesAfterDamage = [];

    /// <param name="path">It need not exist.</param>
    /// <param name="run">All that a fit depends on, beside its pipeline and its rows.</param>
    public Journal(string path, string run)
    {
        _path = path;
        _run = run;
        _stream = Guard(
            path,
            () =>
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
            }
        );
        try
        {
            Read();
        }
        catch
        {
            _stream.Dispose();
            throw;
        }
    }

    public Dictionary<string, Fit> Fits { get; } = [];

    public Dictionary<string, double> FeatureSeconds { get; } = [];

    /// <summary>Says which lines were damaged, or is null if none was.</summary>
    public string? Damage =>
        _damagedLines.Count == 0
            ? null
            : $"{Path.GetFileName(_path)} was damaged at line {Listed(_damagedLines.Select(line => Say($"{line}")))}. "
                + "What stood there was not used, and was fitted again where the search needed it.";

    private static ReadOnlySpan<byte> Beginning => "{\"format_version\":"u8;

    /// <summary>Refuses a file that is not a journal, before any work is done.</summary>
    public static void RequireOwn(string path)
    {
        if (!File.Exists(path))
        {
            return;
        }

        byte[] start = new byte[Beginning.Length];
        int length = Guard(
            path,
            () =>
            {
                using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
                return file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
            }
        );
        RequireOwn(path, start.AsSpan(0, length));
    }

    public void Append(JournalLine line) =>
        Guard(
            _path,
            () =>
            {
                JsonObject header = new()
                {
                    ["format_version"] = FormatVersion,
                    ["run"] = _run,
                    ["checksums"] = true,
                };
                byte[] start = _soundLength == 0 ? Encoding.UTF8.GetBytes(header.ToJsonString() + "\n") : [];
                _stream.SetLength(_soundLength);
                _stream.Position = _soundLength;
                _stream.Write([.. start, .. _linesAfterDamage.Append(line).SelectMany(sound => sound.ToBytes())]);
                _stream.Flush(flushToDisk: true);
                _linesAfterDamage.Clear();
                return _soundLength = _stream.Position;
            }
        );

    public void Dispose()
    {
        bool empty = _stream.Length == 0;
        _stream.Dispose();
        if (empty)
        {
            File.Delete(_path);
        }
    }

    private static void RequireOwn(string path, ReadOnlySpan<byte> start)
    {
        if (!Beginning.StartsWith(start[..Math.Min(start.Length, Beginning.Length)]))
        {
            throw new InvalidInputException(
                $"{path}: this is not a search's journal, and would be overwritten. "
                    + $"Move it, or choose another {Parameter("ExperimentSettings.JournalPath")}."
            );
        }
    }

    private static T Guard<T>(string path, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            throw new InvalidInputException(
                $"{path}: cannot be written ({error.Message.TrimEnd('.')}). "
                    + $"Free some space, wait for the search that is using it, or choose another "
                    + $"{Parameter("ExperimentSettings.JournalPath")}.",
                error
            );
        }
    }

    private void Read()
    {
        byte[] bytes = new byte[_stream.Length];
        _stream.ReadExactly(bytes);
        RequireOwn(_path, bytes);

        // What follows the last line end was cut short.
        ReadOnlySpan<byte> whole = bytes.AsSpan(0, Math.Max(0, bytes.AsSpan().LastIndexOf((byte)'\n')));
        List<Range> lines = [.. whole.Split((byte)'\n')];
        if (whole.IsEmpty || ReadHeader(whole[lines[0]]) is not { } header || header.Run != _run)
        {
            return;
        }

        _soundLength = lines[0].End.Value + 1;
        for (int index = 1; index < lines.Count; index++)
        {
            if (JournalLine.Parse(whole[lines[index]], header.HasChecksums) is not { } line)
            {
                _damagedLines.Add(index + 1);
                continue;
            }

            Take(line);
            if (_damagedLines.Count == 0)
            {
                _soundLength = lines[index].End.Value + 1;
            }
            else
            {
                _linesAfterDamage.Add(line);
            }
        }
    }

    private (string? Run, bool HasChecksums)? ReadHeader(ReadOnlySpan<byte> line)
    {
        try
        {
            JsonNode header = JsonNode.Parse(line)!;
            if ((int?)header["format_version"] > FormatVersion)
            {
                throw new InvalidInputException(
                    $"{_path}: this journal comes from a later release. "
                        + $"Update NeuroML, or choose another {Parameter("ExperimentSettings.JournalPath")}."
                );
            }

            return ((string?)header["run"], (bool?)header["checksums"] == true);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            _damagedLines.Add(1);
            return null;
        }
    }

    private void Take(JournalLine line)
    {
        // A failure may have been the machine's, so it is tried again.
        foreach ((string key, Fit fit) in line.Fits.Where(fit => fit.Value.Failure is null))
        {
            Fits[key] = fit;
        }

        foreach ((string key, double seconds) in line.FeatureSeconds)
        {
            FeatureSeconds[key] = seconds;
        }
    }
}
